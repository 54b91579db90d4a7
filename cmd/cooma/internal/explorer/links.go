package explorer

import (
	"maps"
	"net/url"
	"strconv"

	"github.com/cooma/cooma/cmd/cooma/internal/export"
	"github.com/cooma/cooma/kv"
)

type link struct{ Text, URL string }

// linkList is the first few of some names, as links.
type linkList struct {
	Links []link
	More  int
}

func address(path string, query url.Values) string {
	return (&url.URL{Path: path, RawQuery: query.Encode()}).String()
}

func with(query url.Values, key, value string) url.Values {
	changed := maps.Clone(query)
	changed.Set(key, value)
	return changed
}

func listURL(f kv.Filter) string { return address("/", filterQuery(f)) }

func vertexLink(name string) link { return link{name, address("/", url.Values{"vertex": {name}})} }

func itemLink(name string) link { return link{name, address("/", url.Values{"item": {name}})} }

func firstLinks(names []string, most int, linkTo func(string) link) linkList {
	list := linkList{More: max(len(names)-most, 0)}
	for _, name := range names[:len(names)-list.More] {
		list.Links = append(list.Links, linkTo(name))
	}
	return list
}

func downloadLinks(path string, query url.Values) []link {
	var links []link
	for _, f := range export.Formats() {
		links = append(links, link{string(f), address(path, with(query, "format", string(f)))})
	}
	return links
}

const pageSize = 25

// pager places a page within a longer list.
type pager struct {
	First, Last    int // counted from 1
	Previous, Next string
}

func newPager(path string, query url.Values, number, shown int, more bool) pager {
	p := pager{First: (number-1)*pageSize + 1, Last: (number-1)*pageSize + shown}
	if number > 1 {
		p.Previous = address(path, with(query, "page", strconv.Itoa(number-1)))
	}
	if more {
		p.Next = address(path, with(query, "page", strconv.Itoa(number+1)))
	}
	return p
}

func pageNumber(query url.Values) (int, error) {
	number, err := wholeNumber(query, "page")
	return max(number, 1), err
}
