package drawing

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
)

// The size of every picture, in SVG units.
const (
	Width  = 720
	Height = 460
)

// A subgraph of more than MaxVertices is shown by a core of CoreVertices.
const (
	MaxVertices  = 200
	CoreVertices = 60
)

// Label is what a picture says of a vertex.
type Label struct {
	Text string // free of control characters; Draw escapes markup
	Link string // where a click leads, if anywhere
}

// Picture is a drawn subgraph.
type Picture struct {
	Elements string // SVG elements that fill Width by Height
	Drawn    int    // how many of the vertices they show
}

// mark is a vertex on the page.
type mark struct {
	Label
	centre  r2.Vec
	radius  float64
	edges   []r2.Vec // the direction of each
	caption string   // empty where there is no room
	at      r2.Vec   // the middle of the caption
}

// Draw draws a connected subgraph, or its core if it is too large. Every vertex
// names itself under the pointer, and has a caption if there is room.
func Draw(s Subgraph, label func(v uint32) Label) Picture {
	if len(s.Vertices) == 0 {
		return Picture{}
	}
	if len(s.Vertices) > MaxVertices {
		s = s.core(CoreVertices)
	}
	points := place(s)
	marks, fontSize := arrange(s, points, label)
	var svg strings.Builder
	svg.WriteString(edgePath(s, points, 1.3))
	fmt.Fprintf(&svg, "<g font-size=\"%.0f\" text-anchor=\"middle\" stroke=\"#fff\" stroke-linejoin=\"round\">\n", fontSize)
	for _, m := range marks {
		svg.WriteString(m.svg(fontSize))
	}
	svg.WriteString("</g>")
	return Picture{Elements: svg.String(), Drawn: len(marks)}
}

// sketchVertices is the most that a sketch shows.
const sketchVertices = 50

// Sketch draws a connected subgraph, or its core, boldly and without names, to be shown small.
func Sketch(s Subgraph) Picture {
	if len(s.Vertices) > sketchVertices {
		s = s.core(sketchVertices)
	}
	points, radius := place(s), min(24, 60/math.Sqrt(float64(len(s.Vertices)))+3)
	fit(points, r2.Vec{X: 2 * radius, Y: 2 * radius})
	var svg strings.Builder
	svg.WriteString(edgePath(s, points, 3.5) + `<g fill="#14806a" stroke="#fff" stroke-width="3">`)
	for _, p := range points {
		fmt.Fprintf(&svg, `<circle cx="%.0f" cy="%.0f" r="%.0f"/>`, p.X, p.Y, radius)
	}
	return Picture{Elements: svg.String() + "</g>", Drawn: len(points)}
}

func edgePath(s Subgraph, points []r2.Vec, width float64) string {
	var path strings.Builder
	for i, j := range s.Edges() {
		fmt.Fprintf(&path, "M%.0f %.0fL%.0f %.0f", points[i].X, points[i].Y, points[j].X, points[j].Y)
	}
	return fmt.Sprintf(`<path fill="none" stroke="#9fb3ad" stroke-width="%v" stroke-opacity=".8" d="%s"/>`+"\n", width, &path)
}

// arrange fits the points to the page.
func arrange(s Subgraph, points []r2.Vec, label func(v uint32) Label) (marks []mark, fontSize float64) {
	radius, fontSize := 11.0, 15.0
	if n := float64(len(s.Vertices)); n > 16 {
		radius, fontSize = 44/math.Sqrt(n)+2, 12
	}
	degrees := s.Degrees()
	fit(points, r2.Vec{X: 4.5 * fontSize, Y: radius + 2*fontSize})
	highest := float64(max(slices.Max(degrees), 1))
	for i, v := range s.Vertices {
		weight := math.Sqrt(float64(degrees[i]) / highest)
		m := mark{Label: label(v), centre: points[i], radius: radius * (0.5 + 0.5*weight)}
		for j := range s.Neighbours(i) {
			m.edges = append(m.edges, r2.Unit(r2.Sub(points[j], points[i])))
		}
		marks = append(marks, m)
	}
	caption(marks, fontSize)
	return marks, fontSize
}

func (m mark) svg(fontSize float64) string {
	body := fmt.Sprintf(`<title>%s</title><circle cx="%.0f" cy="%.0f" r="%.1f" fill="#14806a" stroke-width="1.5"/>`,
		html.EscapeString(m.Text), m.centre.X, m.centre.Y, m.radius)
	if m.caption != "" {
		body += fmt.Sprintf(`<text x="%.0f" y="%.0f" fill="#1d2825" stroke-width="3" paint-order="stroke">%s</text>`,
			m.at.X, m.at.Y+0.35*fontSize, html.EscapeString(m.caption))
	}
	if m.Link == "" {
		return "<g>" + body + "</g>\n"
	}
	return `<a href="` + html.EscapeString(m.Link) + `">` + body + "</a>\n"
}
