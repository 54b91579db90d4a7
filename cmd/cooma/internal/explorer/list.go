package explorer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

const (
	pageSize = 25
	// maxPages bounds the work of a page, which is reached by skipping those before it.
	maxPages = 400
	// resultsAnchor keeps the answer on the first screen, however tall the form above it is.
	resultsAnchor = "#results"
)

type listPage struct {
	layout
	Form      form
	Top       *cards // on the first page of all connectors
	Histogram histogram
	Remedy    link // for the problem
	Choices   *choices
	Results   *results
}

type results struct {
	Heading      string
	ItemsHeading string
	Readings     []otherReading
	Unknown      string // says which names of the lists the store lacks
	Orders       []link // that of the page has no URL
	Rows         []row
	Scored       bool
	Pager        pager
	Empty        string // why there are no rows
	Cut          bool   // there are rows past the last page
	Downloads    []link
}

func (v visit) list() error {
	query := v.r.URL.Query()
	if sentByForm(query) {
		return v.redirect(v.readForm(query).url()) // a link worth sharing
	}
	s := selectionOf(query)
	p := listPage{Form: newForm(v.View, s)}
	p.layout = v.layout(listTitle(s, p.Form), link{"Skip to the search", "#search"},
		link{"Skip to the results", resultsAnchor})
	filter, filterErr := s.filter()
	number, pageErr := pageNumber(query)
	err := cmp.Or(filterErr, pageErr)
	if err == nil {
		p.Choices, err = v.search(s)
	}
	if c := p.Choices; err == nil && c != nil && c.Exact == 1 && len(c.Rows) == 1 {
		return v.redirect(c.Rows[0].URL)
	}
	if err == nil && p.Choices == nil {
		p.Results, err = v.results(s, filter, number)
	}
	if err != nil {
		r, _ := errors.AsType[refusal](err)
		p.Problem, p.Form.Invalid, p.Remedy = err.Error(), r.field, r.remedy
		return v.render(statusOf(err), "list.html", p)
	}
	if p.Results != nil {
		p.Histogram = v.histogram(s, filter)
	}
	if number > 1 {
		p.Title += fmt.Sprint(", page ", number)
	} else if len(s) == 0 && v.Info.Connectors > 0 {
		p.Top = v.cards(ofTop)
	}
	return v.render(http.StatusOK, "list.html", p)
}

func (v visit) redirect(to string) error {
	http.Redirect(v.w, v.r, to, http.StatusSeeOther)
	return nil
}

func listTitle(s selection, f form) string {
	title := cmp.Or(galleries[s.get("of")].Title, "Connectors")
	var parts []string
	for _, c := range f.Chips {
		parts = append(parts, c.Text)
	}
	if parts != nil {
		title += ": " + strings.Join(parts, ", ")
	}
	return title
}

func (v visit) results(s selection, filter kv.Filter, number int) (*results, error) {
	ctx := v.r.Context()
	unknown, err := v.store.UnknownNames(filter)
	if err != nil {
		return nil, err
	}
	res := &results{
		ItemsHeading: v.ItemsHeading(), Readings: v.otherReadings(s), Unknown: describeUnknown(unknown),
		Orders: orderLinks(s),
	}
	// A page past the end is read as far as the list goes, which shows where it ends.
	seen, err := v.readPage(res, filter, min(number, maxPages+1), v.soughtBy(filter))
	if err != nil {
		return nil, err
	}
	matches, counted := int64(seen), true
	more := seen > min(number, maxPages)*pageSize
	if more {
		if matches, counted, err = v.count(filter); !counted {
			matches = int64(seen - 1)
		}
	} else if seen == 0 {
		res.Empty, _, err = report.WhyEmpty(ctx, v.queries, filter)
	}
	if err != nil {
		return nil, err
	}
	res.Heading = report.Counted(matches, "connector", "connectors")
	if s.get("of") == ofCommunities {
		res.Heading = report.Counted(matches, "community", "communities")
	}
	pages := pager{path: "/", query: url.Values(s), anchor: resultsAnchor, size: pageSize}
	if counted || number >= maxPages {
		pages.Pages = min(pages.pagesFor(int(matches)), maxPages)
	}
	if !counted {
		res.Heading = "More than " + res.Heading
	}
	if number > pages.Pages && pages.Pages > 0 && seen > 0 {
		return nil, pastTheEnd(pages, number, more)
	}
	res.Cut = more && number == maxPages
	if res.Pager = pages.at(number, len(res.Rows), more && !res.Cut); seen > 0 {
		res.Downloads = downloadLinks("/download", url.Values(s))
	}
	return res, nil
}

// pastTheEnd names and links the last page.
func pastTheEnd(p pager, number int, cut bool) error {
	r := refusal{status: http.StatusOK, remedy: link{fmt.Sprintf("Go to page %d.", p.Pages), p.url(p.Pages)}}
	if r.reason = fmt.Sprintf("There is no page %d: this list ends at page %d.", number, p.Pages); cut {
		r.reason = fmt.Sprintf(
			"Paging stops at page %d, though more match. Narrow the filter, or download it.", p.Pages)
	}
	if number > maxPages { // these are the statuses that the releases gave
		r.status = http.StatusBadRequest
	}
	return r
}

// count gives up after the snapshot's timeout.
func (v visit) count(filter kv.Filter) (matches int64, counted bool, err error) {
	ctx, cancel := context.WithTimeout(v.r.Context(), v.timeout)
	defer cancel()
	matches, err = v.queries.Count(ctx, filter)
	if err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return 0, false, nil
	}
	return matches, err == nil, err
}

// readPage fills in the rows of a page. It returns how many connectors it saw, with one past the page if there is one.
func (v visit) readPage(res *results, filter kv.Filter, number int, sought sought) (seen int, err error) {
	filter.Limit, filter.MaxNames, filter.Scores = min(number, maxPages)*pageSize+1, 1, v.canScore()
	for r, err := range v.queries.Rows(v.r.Context(), filter) {
		if err != nil {
			return 0, err
		}
		if seen++; seen > (number-1)*pageSize && len(res.Rows) < pageSize {
			res.Rows, res.Scored = append(res.Rows, v.newRow(r, sought)), r.Holders > 0
		}
	}
	return seen, nil
}

func orderLinks(s selection) (links []link) {
	if s.get("of") != "" {
		return nil
	}
	for _, o := range orders {
		l := link{Text: o.Text}
		if sorted := selectionOf(url.Values(s.with("sort", string(o.Sort)))); sorted.get("sort") != s.get("sort") {
			l.URL = sorted.url() + resultsAnchor
		}
		links = append(links, l)
	}
	return links
}

func describeUnknown(names []string) string {
	const listed = 10
	if len(names) == 0 {
		return ""
	}
	text := fmt.Sprintf("The store lacks %s of your lists: “%s”",
		report.Counted(len(names), "name", "names"), strings.Join(names[:min(len(names), listed)], "”, “"))
	if len(names) > listed {
		text += " and others"
	}
	return text + ". A list needs whole names or labels, in their own letter case, one a line."
}
