package drawing

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
)

// The size of the [Wide] canvas, in SVG units.
const (
	Width  = 720
	Height = 460
)

// A subgraph of more than MaxVertices is shown by a core of CoreVertices.
const (
	MaxVertices  = 200
	CoreVertices = 60
)

// Canvas is the area that a picture fills.
type Canvas struct {
	size       r2.Vec
	sideMargin float64 // in font sizes
	dotScale   float64
}

// Both canvases have letters of the same size, so the narrow one stays legible on a phone, with fewer names.
var (
	Wide   = Canvas{size: r2.Vec{X: Width, Y: Height}, sideMargin: 4.5, dotScale: 1}
	Narrow = Canvas{size: r2.Vec{X: 340, Y: 360}, sideMargin: 2.5, dotScale: 0.75}
)

// Tone sets a vertex apart from the others.
type Tone int

// The tones.
const (
	Plain Tone = iota
	Gained
	Lost
)

var dotStyles = [...]string{
	Plain:  `fill="#14806a" stroke-width="1.5"`,
	Gained: `fill="#1d5fd0" stroke-width="1.5"`,
	Lost:   `fill="#fff" stroke="#b3261e" stroke-width="2"`,
}

// Label is what a picture says of a vertex.
type Label struct {
	Text string // free of control characters; Draw escapes markup
	Link string // where a click leads, if anywhere
}

// Picture is a drawn subgraph.
type Picture struct {
	Elements      string // SVG elements that fill Width by Height
	Width, Height int
	Drawn         int // how many of the vertices they show
	Named         int // how many of those have their name beside them
}

func (c Canvas) picture(elements string, drawn, named int) Picture {
	return Picture{elements, int(c.size.X), int(c.size.Y), drawn, named}
}

// mark is a vertex on the page.
type mark struct {
	Label
	tone    Tone
	centre  r2.Vec
	radius  float64
	edges   []r2.Vec // the direction of each
	caption string   // empty where there is no space
	at      r2.Vec   // the middle of the caption
}

// Layout is a subgraph whose vertices have their positions, ready to be drawn on any canvas.
type Layout struct {
	sub    Subgraph
	points []r2.Vec
}

// NewLayout lays out a connected subgraph, or its core if it is too large.
func NewLayout(s Subgraph) Layout {
	if len(s.Vertices) > MaxVertices {
		s = s.core(CoreVertices)
	}
	return Layout{s, place(s)}
}

// Draw draws a connected subgraph on the [Wide] canvas.
func Draw(s Subgraph, label func(v uint32) Label) Picture { return NewLayout(s).Draw(Wide, label) }

// Draw gives every vertex its name under the pointer, and beside it if there is space.
func (l Layout) Draw(c Canvas, label func(v uint32) Label) Picture {
	if len(l.points) == 0 {
		return Picture{}
	}
	marks, fontSize := l.arrange(c, label)
	var svg strings.Builder
	svg.WriteString(edgePath(l.sub, marks, 1.3*c.dotScale))
	fmt.Fprintf(&svg, `<g font-size="%.0f" text-anchor="middle" stroke="#fff" stroke-linejoin="round">`+"\n", fontSize)
	named := 0
	for _, m := range marks {
		svg.WriteString(m.svg(fontSize))
		if m.caption != "" {
			named++
		}
	}
	return c.picture(svg.String()+"</g>"+arrowPath(l.sub, marks, 9*c.dotScale), len(marks), named)
}

// sketchVertices is the most that a sketch shows.
const sketchVertices = 50

// Sketch draws a connected subgraph, or its core, boldly and without names, to be shown small.
func Sketch(s Subgraph) Picture {
	if len(s.Vertices) > sketchVertices {
		s = s.core(sketchVertices)
	}
	radius := min(24, 60/math.Sqrt(float64(len(s.Vertices)))+3)
	marks := make([]mark, len(s.Vertices))
	var dots strings.Builder
	for i, p := range Wide.fit(place(s), r2.Vec{X: 2 * radius, Y: 2 * radius}) {
		marks[i] = mark{centre: p, radius: radius}
		fmt.Fprintf(&dots, `<circle cx="%.0f" cy="%.0f" r="%.0f"%s/>`, p.X, p.Y, radius, sketchStyles[s.tone(i)])
	}
	elements := edgePath(s, marks, 3.5) + arrowPath(s, marks, 1.2*radius) +
		`<g fill="#14806a" stroke="#fff" stroke-width="3">` + dots.String() + "</g>"
	return Wide.picture(elements, len(marks), 0)
}

var sketchStyles = [...]string{Gained: ` fill="#1d5fd0"`, Lost: ` fill="#fff" stroke="#b3261e" stroke-width="7"`}

func edgePath(s Subgraph, marks []mark, width float64) string {
	var path strings.Builder
	for i, j := range s.Edges() {
		from, to := marks[i].centre, marks[j].centre
		fmt.Fprintf(&path, "M%.0f %.0fL%.0f %.0f", from.X, from.Y, to.X, to.Y)
	}
	const element = `<path fill="none" stroke="#9fb3ad" stroke-width="%.2g" stroke-opacity=".8" d="%s"/>` + "\n"
	return fmt.Sprintf(element, width, &path)
}

// arrowPath puts a triangle where each arc meets the vertex that it leads to. SVG's own markers would need
// an id, which could clash with that of another picture in the same page or notebook.
func arrowPath(s Subgraph, marks []mark, length float64) string {
	if s.Successors == nil {
		return ""
	}
	var path strings.Builder
	for i, j := range s.Arcs() {
		span := r2.Sub(marks[i].centre, marks[j].centre)
		if span == (r2.Vec{}) {
			continue
		}
		back := r2.Unit(span)
		tip := r2.Add(marks[j].centre, r2.Scale(marks[j].radius, back))
		base, side := r2.Add(tip, r2.Scale(length, back)), r2.Scale(length/3, r2.Vec{X: -back.Y, Y: back.X})
		left, right := r2.Add(base, side), r2.Sub(base, side)
		fmt.Fprintf(&path, "M%.1f %.1fL%.1f %.1fL%.1f %.1fZ", tip.X, tip.Y, left.X, left.Y, right.X, right.Y)
	}
	return `<path class="arrows" fill="#5a6662" d="` + path.String() + `"/>` + "\n"
}

// arrange fits the layout to a canvas. A dot grows with the edges that its vertex has in the picture.
func (l Layout) arrange(c Canvas, label func(v uint32) Label) (marks []mark, fontSize float64) {
	radius, fontSize := 11.0, 15.0
	if n := float64(len(l.points)); n > 16 {
		radius, fontSize = 44/math.Sqrt(n)+2, 12
	}
	radius *= c.dotScale
	degrees := l.sub.Degrees()
	points := c.fit(l.points, r2.Vec{X: c.sideMargin * fontSize, Y: radius + 2*fontSize})
	highest := float64(max(slices.Max(degrees), 1))
	for i, v := range l.sub.Vertices {
		weight := math.Sqrt(float64(degrees[i]) / highest)
		m := mark{Label: label(v), tone: l.sub.tone(i), centre: points[i], radius: radius * (0.5 + 0.5*weight)}
		for j := range l.sub.Neighbours(i) {
			m.edges = append(m.edges, r2.Unit(r2.Sub(points[j], points[i])))
		}
		marks = append(marks, m)
	}
	c.caption(marks, fontSize)
	return marks, fontSize
}

func (m mark) svg(fontSize float64) string {
	body := fmt.Sprintf(`<title>%s</title><circle cx="%.0f" cy="%.0f" r="%.1f" %s/>`,
		html.EscapeString(m.Text), m.centre.X, m.centre.Y, m.radius, dotStyles[m.tone])
	if m.caption != "" {
		body += fmt.Sprintf(`<text x="%.0f" y="%.0f" fill="#1d2825" stroke-width="3" paint-order="stroke">%s</text>`,
			m.at.X, m.at.Y+0.35*fontSize, html.EscapeString(m.caption))
	}
	if m.Link == "" {
		return "<g>" + body + "</g>\n"
	}
	return `<a href="` + html.EscapeString(m.Link) + `">` + body + "</a>\n"
}
