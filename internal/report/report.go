// Package report writes rows of a store as one HTML page that needs no server, network or script.
// It also holds the parts that the explorer's pages share with it: cards, figures and lists of names.
//
// A report has no date, so the same rows always give the same bytes. If a row fails, nothing is written.
package report

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"html/template"
	"io"
	"iter"

	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

const (
	// MaxRows is the most rows that a report holds.
	MaxRows = 100
	// maxNames bounds each list of a row, or a few giant connectors would make a file that no browser opens.
	maxNames = 10_000
	// unfoldedNames is how many of a long list show at first, and in print.
	unfoldedNames = 40
)

// Store is what pages need of a [kv.Store].
type Store interface {
	Info() kv.Info
	View() (*kv.View, error)
	Rows(context.Context, kv.Filter) iter.Seq2[kv.Row, error]
	Count(context.Context, kv.Filter) (int64, error)
}

// Options are what only the caller knows. All may be left out.
type Options struct {
	Name  string   // what to call the store
	Steps []Step   // how the report was made
	Notes []string // what the user was told of its rows
	Limit int      // the most rows that [Changes] draws; 0 for as many as a report holds
}

// Step is one of the commands that led to a report.
type Step struct{ Title, Command, Remark string }

// Outcome says how much of a list a report holds.
type Outcome struct {
	Rows  int64
	More  bool  // the list goes on
	Total int64 // its length, or 0 where counting is expensive
}

// Counted returns words such as "20 of 124 rows".
func (o Outcome) Counted(one, many string) string {
	switch {
	case !o.More:
		return Counted(o.Rows, one, many)
	case o.Total > o.Rows:
		return grouped(o.Rows) + " of " + Counted(o.Total, one, many)
	}
	return "the first " + Counted(o.Rows, one, many)
}

// document is the data of the template.
type document struct {
	Options
	Source
	Outcome  Outcome
	Style    template.CSS
	Title    string
	Warnings []string // why the rows may not be trusted
	Notices  []string
	Lead     []string // paragraphs on what the rows are
	Empty    string   // why there are none
	Sections []section
	Digests  []Step
	Scored   bool // the rows have a surprise and a cohesion
	Changes  bool // the drawings show gains and losses
}

// section is one row in full.
type section struct {
	Card     Card
	Headline *Name // nil if the vertices head the section
	Facts    []fact
	Figure   Figure
	Lists    []list
}

type fact struct{ Name, Value string }

type list struct {
	Names
	Heading, Order string
	Class          string // "item" or "vertex"
}

// write writes a report that fill has given its rows and its words.
func write(w io.Writer, store Store, opts Options, fill func(*document) error) (Outcome, error) {
	view, err := store.View()
	if err != nil {
		return Outcome{}, err
	}
	defer view.Close()
	d := &document{Options: opts, Source: Source{View: view, Info: store.Info(), Holders: view.Holders}}
	d.Title, d.Style = "Connectors", template.CSS(Style+reportStyle) //nolint:gosec // these are our own files
	d.Digests = []Step{{Title: "The SHA-256 of its instance", Command: d.Info.Instance}}
	for _, caveat := range Caveats(d.Info) {
		d.Notices = append(d.Notices, "This store "+caveat+".")
	}
	if err := fill(d); err != nil {
		return Outcome{}, err
	}
	d.Outcome.Rows = int64(len(d.Sections))
	if d.Outcome.More && d.Outcome.Rows == MaxRows {
		d.Notices = append(d.Notices, fmt.Sprintf(
			"A report holds at most %d rows, and more match. The data formats hold them all.", MaxRows))
	}
	var page bytes.Buffer
	if err := cmp.Or(view.Err(), templates().ExecuteTemplate(&page, "report.html", d)); err != nil {
		return Outcome{}, err
	}
	_, err = page.WriteTo(w)
	return d.Outcome, err
}

// newSection describes a row of a list in this order.
func (s Source) newSection(row kv.Row, order kv.Sort, rank int) section {
	sub := s.Subgraph(row.VertexIDs)
	sec := section{
		Card: s.Card(s.Sketch(row, order), rank, fmt.Sprint("#row-", rank)),
		Figure: NewFigure(sub, func(v uint32) drawing.Label {
			return drawing.Label{Text: s.vertices([]uint32{v}, 1).Shown[0].Text}
		}),
	}
	items := list{Names: folded(s.Items(row.ItemIDs, maxNames)), Heading: s.ItemsHeading(), Class: "item"}
	items.Order = s.ItemOrder(items.Len())
	if items.Len() > 0 && !s.Info.ItemsAbsent {
		sec.Headline = &items.Shown[0]
	}
	members, vertices := list{Heading: "Vertices", Class: "vertex"}, row.VertexIDs
	if len(vertices) > unfoldedNames {
		members.Order, vertices = "best connected first", sub.ByDegree()
	}
	members.Names = folded(s.vertices(vertices, maxNames))
	sec.Lists = []list{items, members}
	if row.Holders > 0 {
		sec.Facts = []fact{
			{"surprise", bits(row.Surprise)}, {"holders", grouped(row.Holders)},
			{"cohesion", encode.Rounded(row.Cohesion)},
		}
	}
	sec.Facts = append(sec.Facts,
		fact{"vertices", grouped(row.Size())}, fact{"edges", grouped(row.Edges)},
		fact{"density", encode.Rounded(row.Density())})
	return sec
}

func folded(list Names) Names {
	cut := min(len(list.Shown), unfoldedNames)
	list.Shown, list.Folded = list.Shown[:cut], list.Shown[cut:]
	return list
}

// rowLimit lowers a filter's limit, of which 0 is none, to what a report holds.
func rowLimit(limit int) int { return min(cmp.Or(limit, MaxRows), MaxRows) }
