package encode

import (
	"fmt"
	"slices"

	"github.com/cooma/cooma/internal/drawing"
)

const (
	panelsAcross  = 3
	panelGap      = 16
	captionHeight = 64
	captionWidth  = 64 // in characters
	footerHeight  = 32
	panelWidth    = drawing.Width + panelGap
	panelHeight   = captionHeight + drawing.Height + panelGap
)

// svgEncoder holds its few panels back, since the picture's size comes first in the file.
type svgEncoder struct {
	Layout
	buffer
	panels []string
	full   bool
}

func newSVGEncoder(l Layout, b buffer) encoder { return &svgEncoder{Layout: l, buffer: b} }

func (e *svgEncoder) write(r *Row, _ int64) error {
	if len(e.panels) == MaxPictures {
		e.full = true
		return errFull
	}
	sub := drawing.Subgraph{Graph: e.Graph, Vertices: r.VertexIDs, Successors: e.Successors}
	picture := drawing.Draw(sub, func(v uint32) drawing.Label {
		place, _ := slices.BinarySearch(sub.Vertices, v)
		return drawing.Label{Text: Printable(ShownVertices(&r.Connector)[place])}
	})
	e.panels = append(e.panels, e.panel(r, picture))
	return nil
}

func (e *svgEncoder) panel(c *Row, picture drawing.Picture) string {
	title := abridged(ShownItems(&c.Connector), captionWidth)
	if len(c.Items) == 0 {
		title = "no shared items"
	}
	facts := fmt.Sprintf("size %d, edges %d, density %s", len(c.Vertices), c.Edges, Rounded(c.Density()))
	if picture.Drawn < len(c.Vertices) {
		facts += fmt.Sprintf("; only a core of %d vertices is drawn", picture.Drawn)
	}
	extra := ""
	if len(e.Extra) > 0 {
		extra = "\n" + `<text x="16" y="68" font-size="14" fill="#5a6662">` + XMLText(e.describeExtra(c)) + "</text>"
	}
	return fmt.Sprintf(`<rect width="%d" height="%d" rx="8" fill="none" stroke="#d5dad8"/>
<text x="16" y="28" font-size="17" font-weight="bold">%s</text>
<text x="16" y="50" font-size="14" fill="#5a6662">%s</text>%s
<g transform="translate(0 %d)">%s</g>`,
		drawing.Width, captionHeight+drawing.Height, XMLText(title), facts, extra, captionHeight, picture.Elements)
}

func (e *svgEncoder) flush() error {
	across := min(max(len(e.panels), 1), panelsAcross)
	down := (len(e.panels) + across - 1) / across
	width, height := panelGap+across*panelWidth, panelGap+down*panelHeight
	footer := e.footer()
	if footer != "" {
		height += footerHeight
	}
	e.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" `+
		`viewBox="0 0 %[1]d %[2]d" font-family="sans-serif">
<rect width="%[1]d" height="%[2]d" fill="#fff"/>`+"\n", width, height)
	for i, panel := range e.panels {
		x, y := panelGap+i%across*panelWidth, panelGap+i/across*panelHeight
		e.printf("<g transform=\"translate(%d %d)\">\n%s</g>\n", x, y, panel)
	}
	if footer != "" {
		e.printf("<text x=\"%d\" y=\"%d\" font-size=\"17\">%s</text>\n", panelGap, height-panelGap, footer)
	}
	e.printf("</svg>\n")
	return e.buffer.flush()
}

func (e *svgEncoder) footer() string {
	switch {
	case e.full:
		return fmt.Sprintf("Only the first %d connectors are drawn; more match.", MaxPictures)
	case len(e.panels) == 0:
		return "No connectors match."
	default:
		return ""
	}
}
