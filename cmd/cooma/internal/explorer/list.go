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

func (e *explorer) list(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	filter, filterErr := parseFilter(query)
	number, pageErr := pageNumber(query)
	err := cmp.Or(filterErr, pageErr)
	if err == nil && hasBlanks(query) {
		http.Redirect(w, r, listURL(filter), http.StatusSeeOther) // a link worth sharing
		return nil
	}
	p := listPage{frame: e.frame(), Form: newForm(e.graph, filter)}
	p.Histogram = newHistogram(p.Info.Sizes, filter)
	if err == nil {
		err = e.fillList(r.Context(), &p, filter, number)
	}
	if err != nil {
		p.Problem = err.Error()
		return render(w, statusOf(err), p)
	}
	return render(w, http.StatusOK, p)
}

func (e *explorer) fillList(ctx context.Context, p *listPage, filter kv.Filter, number int) error {
	if number > lastPage {
		return refuse(http.StatusBadRequest, fmt.Sprintf("The list ends at page %d. Narrow the filter, or download it.", lastPage))
	}
	var seen int
	var err error
	if p.Rows, seen, err = e.readPage(ctx, filter, number); err != nil {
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
	patient, cancel := context.WithTimeout(ctx, e.countPatience)
	defer cancel()
	p.Matches, err = e.store.Count(patient, filter)
	p.Counted = err == nil
	if err != nil && errors.Is(patient.Err(), context.DeadlineExceeded) {
		p.Matches, err = int64(p.Pager.Last), nil
	}
	return err
}

// readPage returns the rows of a page and how many connectors it saw, which
// includes one past the page if there is one.
func (e *explorer) readPage(ctx context.Context, filter kv.Filter, number int) (rows []row, seen int, err error) {
	filter.Limit = number*pageSize + 1
	for c, err := range e.store.Query(ctx, filter) {
		if err != nil {
			return nil, 0, err
		}
		if seen++; seen > (number-1)*pageSize && len(rows) < pageSize {
			rows = append(rows, row{
				Connector:   c,
				URL:         seedOf(e.graph, c).url(e.graph),
				ItemLinks:   firstLinks(c.Items, itemsInRow, itemLink),
				VertexLinks: firstLinks(c.Vertices, verticesInRow, vertexLink),
			})
		}
	}
	return rows, seen, nil
}
