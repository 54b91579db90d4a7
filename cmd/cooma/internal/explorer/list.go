package explorer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"

	"github.com/cooma/cooma/kv"
)

const (
	// lastPage bounds the work of a page, which is reached by skipping those before it.
	lastPage      = 400
	itemsInRow    = 8
	verticesInRow = 6
)

type listPage struct {
	frame
	Top       *cards   // on the first page of all connectors
	Choices   *choices // in place of the rows
	Form      form
	Histogram histogram
	Rows      []row
	Pager     pager
	Matches   int64
	Counted   bool // otherwise more than Matches match
	Cut       bool // there are rows past the last page
	Downloads []link
}

func (listPage) templateName() string { return "list.html" }

type row struct {
	kv.Connector
	URL                    string
	ItemLinks, VertexLinks linkList
}

func (v visit) list() error {
	w, r := v.w, v.r
	query := r.URL.Query()
	filter, filterErr := parseFilter(query)
	number, pageErr := pageNumber(query)
	err := cmp.Or(filterErr, pageErr)
	if err == nil && hasBlanks(query) {
		http.Redirect(w, r, listURL(filter), http.StatusSeeOther) // a link worth sharing
		return nil
	}
	p := listPage{frame: v.frame(), Form: newForm(v.view, filter), Histogram: newHistogram(v.info.Sizes, filter)}
	if err == nil {
		p.Choices, err = v.search(filter)
	}
	if err == nil && p.Choices != nil && len(p.Choices.Links) == 1 {
		http.Redirect(w, r, p.Choices.Links[0].URL, http.StatusSeeOther)
		return nil
	}
	if err == nil && p.Choices == nil {
		err = v.fillList(r.Context(), &p, filter, number)
	}
	if err == nil && number == 1 && listURL(filter) == "/" && v.info.Connectors > 0 {
		p.Top = v.cards()
	}
	if err != nil {
		p.Problem = err.Error()
		return v.render(statusOf(err), p)
	}
	return v.render(http.StatusOK, p)
}

func (v visit) fillList(ctx context.Context, p *listPage, filter kv.Filter, number int) error {
	if number > lastPage {
		return refuse(http.StatusBadRequest, fmt.Sprintf("The list ends at page %d. Narrow the filter, or download it.", lastPage))
	}
	var seen int
	var err error
	if p.Rows, seen, err = v.readPage(ctx, filter, number); err != nil {
		return err
	}
	more := seen > number*pageSize
	p.Cut = more && number == lastPage
	p.Pager = newPager("/", filterQuery(filter), number, len(p.Rows), more && !p.Cut)
	p.Downloads = downloadLinks("/download", filterQuery(filter))
	if !more {
		p.Matches, p.Counted = int64(seen), true
		return nil
	}
	patient, cancel := context.WithTimeout(ctx, v.countPatience)
	defer cancel()
	p.Matches, err = v.store.Count(patient, filter)
	p.Counted = err == nil
	if err != nil && errors.Is(patient.Err(), context.DeadlineExceeded) {
		p.Matches, err = int64(p.Pager.Last), nil
	}
	return err
}

// readPage returns the rows of a page and how many connectors it saw, which
// includes one past the page if there is one.
func (v visit) readPage(ctx context.Context, filter kv.Filter, number int) (rows []row, seen int, err error) {
	filter.Limit, filter.MaxNames = number*pageSize+1, verticesInRow
	for c, err := range v.store.Query(ctx, filter) {
		if err != nil {
			return nil, 0, err
		}
		if seen++; seen > (number-1)*pageSize && len(rows) < pageSize {
			rows = append(rows, newRow(v.view, c))
		}
	}
	return rows, seen, nil
}

func newRow(view *kv.View, c kv.Connector) row {
	s, vertices := seedOf(view, c), make([]uint32, len(c.Vertices))
	for i, name := range c.Vertices {
		vertices[i], _ = view.Vertices.Find(name)
	}
	return row{c, s.url(view), itemLinks(view, s.items, itemsInRow), linkList{vertexLinks(view, vertices, verticesInRow).Links, c.Omitted}}
}
