package report

import (
	"html/template"

	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/internal/encode"
)

// Picture is a drawing of a connector that has so many vertices.
type Picture struct {
	drawing.Picture
	Vertices int
}

// SVG returns the inside of an svg element.
func (p Picture) SVG() template.HTML {
	return template.HTML(p.Elements) //nolint:gosec // package drawing escapes every name and link
}

// Figure is a connector drawn twice. The style sheet shows the picture whose names are legible at the page's width.
type Figure struct{ Wide, Narrow Picture }

// NewFigure draws a connected subgraph.
func NewFigure(sub drawing.Subgraph, label func(v uint32) drawing.Label) Figure {
	layout := drawing.NewLayout(sub)
	printable := func(v uint32) drawing.Label {
		l := label(v)
		l.Text = encode.Printable(l.Text)
		return l
	}
	return Figure{
		Picture{layout.Draw(drawing.Wide, printable), len(sub.Vertices)},
		Picture{layout.Draw(drawing.Narrow, printable), len(sub.Vertices)},
	}
}
