package report

import (
	"fmt"
	"html/template"

	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/internal/encode"
)

// Picture is the inside of an svg element.
type Picture struct {
	Elements      template.HTML
	Width, Height int
	Caption       string // what it leaves out
}

// Figure is a connector drawn twice. The style sheet shows the picture whose names are legible at the page's width.
type Figure struct{ Wide, Narrow Picture }

// NewFigure draws a connected subgraph.
func NewFigure(sub drawing.Subgraph, label func(v uint32) drawing.Label) Figure {
	layout := drawing.NewLayout(sub)
	draw := func(canvas drawing.Canvas) Picture {
		drawn := layout.Draw(canvas, func(v uint32) drawing.Label {
			l := label(v)
			l.Text = encode.Printable(l.Text)
			return l
		})
		return newPicture(drawn, omissions(drawn, len(sub.Vertices)))
	}
	return Figure{draw(drawing.Wide), draw(drawing.Narrow)}
}

func newPicture(drawn drawing.Picture, caption string) Picture {
	elements := template.HTML(drawn.Elements) //nolint:gosec // package drawing escapes every name and link
	return Picture{elements, drawn.Width, drawn.Height, caption}
}

func omissions(p drawing.Picture, vertices int) (caption string) {
	if p.Drawn < vertices {
		caption = fmt.Sprintf("Too large to draw: this is a core of %d of the %s vertices. ", p.Drawn,
			grouped(vertices))
	}
	if p.Named < p.Drawn {
		caption += fmt.Sprintf("The drawing has space for %d of its %d names.", p.Named, p.Drawn)
	}
	return caption
}
