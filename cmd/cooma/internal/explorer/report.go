package explorer

import (
	"bytes"
	"cmp"
	"fmt"
	"html/template"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// mostReportedNames bounds each list of a report's row, or a few giant connectors would make a file that no browser opens.
const mostReportedNames = 10_000

// Report is some rows of a store as one page, which needs no server, network or script.
type Report struct {
	Store   string // what to call it
	Info    kv.Info
	Command []string // the words after cooma that ask for these rows
	Summary []string // what that command said of them
}

type reportPage struct {
	Report
	Style        template.CSS
	Kind         string // the subcommand
	Asked, Mined string // command lines
	Rows         []reportRow
	MostRows     int
	Cut          bool
	Surprise     bool // the rows have one
}

type reportRow struct {
	Card            card
	Facts           []fact
	Picture         picture
	Shared, Members linkList
}

type fact struct{ Name, Value string }

// Write writes the first [encode.MaxReported] rows, and returns how many. If a row fails, it writes nothing.
func (r Report) Write(w io.Writer, view *kv.View, extra []encode.Column, rows iter.Seq2[*encode.Row, error]) (written int64, err error) {
	style, err := assets.ReadFile("assets/style.css")
	if err != nil {
		return 0, err
	}
	p := reportPage{
		Report: r, Style: template.CSS(style), //nolint:gosec // it is our own file
		Kind: r.Command[0], MostRows: encode.MaxReported,
		Asked: terminal.ShellWords(slices.Concat([]string{"cooma"}, r.Command)),
		Mined: terminal.ShellWords(slices.Concat([]string{"cooma", "mine", r.Store}, r.Info.Input, terminal.Options(r.Info))),
	}
	for row, err := range rows {
		if err != nil {
			return 0, err
		}
		if p.Cut = len(p.Rows) == encode.MaxReported; p.Cut {
			break
		}
		sub, err := drawing.Induce(view, view.Vertices.Find, row.Vertices)
		if err = cmp.Or(view.Err(), err); err != nil {
			return 0, err
		}
		p.Surprise = row.Holders > 0
		p.Rows = append(p.Rows, newReportRow(view, row, extra, region{sub, seedOf(view, row.Connector).items}, len(p.Rows)+1))
	}
	var page bytes.Buffer
	if err := cmp.Or(view.Err(), templates().ExecuteTemplate(&page, "report.html", p)); err != nil {
		return 0, err
	}
	_, err = page.WriteTo(w)
	return int64(len(p.Rows)), err
}

func newReportRow(view *kv.View, from *encode.Row, extra []encode.Column, r region, rank int) reportRow {
	row := reportRow{
		Card:   newSketch(from.Connector, r).card(view, rank, fmt.Sprint("#row-", rank)),
		Shared: itemLinks(view, r.items, mostReportedNames), Members: vertexLinks(view, r.Vertices, mostReportedNames),
		Picture: pictureOf(drawing.Draw(r.Subgraph, func(vertex uint32) drawing.Label {
			return drawing.Label{Text: encode.Printable(view.Vertices.Label(vertex))}
		})),
	}
	for i, column := range extra {
		row.Facts = append(row.Facts, fact{strings.ReplaceAll(column.Name, "_", " "), from.Extra[i].Brief()})
	}
	if len(extra) > 0 && from.Holders == 0 { // the rows are ranked by something else than surprise
		row.Card.Score = row.Facts[0].Name + " = " + row.Facts[0].Value
	}
	row.Facts = append(row.Facts, fact{"vertices", grouped(from.Size())}, fact{"edges", grouped(from.Edges)}, fact{"density", encode.Rounded(from.Density())})
	return row
}
