package explorer

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"strconv"
)

type link struct{ Text, URL string }

func address(path string, query url.Values) string {
	return (&url.URL{Path: path, RawQuery: query.Encode()}).String()
}

func with(query url.Values, key, value string) url.Values {
	changed := maps.Clone(query)
	changed.Set(key, value)
	return changed
}

// pager places a page within a longer list.
type pager struct {
	path, anchor string // the anchor brings the reader back to the list
	query        url.Values
	size         int // of a page

	Pages                      int // 0 if that is not known
	First, Last                int // the rows of this page, counted from 1
	Start, Previous, Next, End string
}

func (p pager) pagesFor(rows int) int { return max((rows+p.size-1)/p.size, 1) }

func (p pager) url(number int) string {
	return address(p.path, with(p.query, "page", strconv.Itoa(number))) + p.anchor
}

// at returns the pager of one page, which shows so many rows.
func (p pager) at(number, shown int, more bool) pager {
	if shown == 0 {
		return p
	}
	p.First, p.Last = (number-1)*p.size+1, (number-1)*p.size+shown
	if number > 2 {
		p.Start = p.url(1)
	}
	if number > 1 {
		p.Previous = p.url(number - 1)
	}
	if more {
		p.Next = p.url(number + 1)
	}
	if number+1 < p.Pages {
		p.End = p.url(p.Pages)
	}
	return p
}

// within returns the pager of a page of a list of known length, or of its last page.
func (p pager) within(rows, number int) pager {
	p.Pages = p.pagesFor(rows)
	number = min(number, p.Pages)
	return p.at(number, min(rows-(number-1)*p.size, p.size), number < p.Pages)
}

// onPage returns the part of a list that a pager shows.
func onPage[T any](list []T, p pager) []T { return list[max(p.First-1, 0):p.Last] }

func pageNumber(query url.Values) (int, error) {
	number, err := strconv.Atoi(cmp.Or(query.Get("page"), "1"))
	if err != nil || number < 0 {
		return 1, refuse(http.StatusBadRequest, fmt.Sprintf(
			"The page in the address must be a whole number, not %q. Correct it, or take it out.", query.Get("page")))
	}
	return max(number, 1), nil
}
