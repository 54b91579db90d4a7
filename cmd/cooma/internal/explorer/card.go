package explorer

import (
	"fmt"
	"slices"

	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/kv"
)

const (
	itemsOnCard    = 3
	verticesOnCard = 5
)

// sketch is what a card needs of a connector. It holds numbers, since labels may change while it is kept.
type sketch struct {
	seed
	Score, Detail  string
	Size, NumItems int
	Picture        picture
	first          []uint32 // vertices, the best connected
}

func newSketch(c kv.Connector, r region) sketch {
	s := sketch{seed: seed{r.Vertices[0], r.items}, Size: c.Size(), NumItems: len(r.items), Picture: pictureOf(drawing.Sketch(r.Subgraph, nil))}
	s.first = slices.Clone(r.bestConnected()[:min(s.Size, verticesOnCard)])
	if s.Score = grouped(s.Size) + " vertices"; s.Size == 1 {
		s.Score = "1 vertex"
	}
	s.Detail = s.Score + ", " + terminal.Counted(c.Edges, "edge")
	if c.Holders > 0 {
		s.Score, s.Detail = fmt.Sprintf("%.1f bits", c.Surprise), fmt.Sprintf("%s of the %s holders", grouped(s.Size), grouped(c.Holders))
	}
	return s
}

// card is a connector at a glance.
type card struct {
	sketch
	Rank                   int
	URL                    string
	ItemLinks, VertexLinks linkList
}

func (s sketch) card(view *kv.View, rank int, url string) card {
	return card{s, rank, url, itemLinks(view, s.items, itemsOnCard), vertexLinks(view, s.first, verticesOnCard)}
}
