package report

import (
	"fmt"
	"slices"

	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/kv"
)

const (
	itemsOnCard    = 3
	verticesOnCard = 5
)

// Card is a connector at a glance.
type Card struct {
	Rank            int
	URL             string
	Score           string   // what it is ranked by
	Verdict         string   // what it shows, if its score does not say
	Details         []string // a line each
	Picture         Picture
	Items, Vertices Names
	ItemsAbsent     bool
}

// Sketch is a card without its names. It can be kept while the store's labels change.
type Sketch struct {
	card            Card
	vertices, items []uint32
}

// Sketch prepares the card of a row, from a list in this order.
func (s Source) Sketch(row kv.Row, order kv.Sort) Sketch {
	sub, size := s.Subgraph(row.VertexIDs), Counted(row.Size(), "vertex", "vertices")
	card := Card{
		Score: size, Details: []string{size + ", " + Counted(row.Edges, "edge", "edges")},
		Picture: Picture{drawing.Sketch(sub), row.Size()}, ItemsAbsent: s.Info.ItemsAbsent,
	}
	switch {
	case row.Holders == 0: // it has no scores
	case order == kv.BySurprise && row.Size() == row.Holders && row.Holders > 1:
		card.Score, card.Details[0] = bits(row.Surprise), "all "+grouped(row.Holders)+" holders"
	case order == kv.BySurprise:
		card.Score = bits(row.Surprise)
		card.Details[0] = grouped(row.Size()) + " of the " + Counted(row.Holders, "holder", "holders")
	case order == kv.ByCohesion:
		card.Score, card.Details[0] = fmt.Sprintf("cohesion %.2f", row.Cohesion), size+", "+bits(row.Surprise)
	default:
		card.Details[0] = Counted(row.Edges, "edge", "edges") + ", " + bits(row.Surprise)
	}
	return Sketch{card, slices.Clone(sub.ByDegree()[:min(row.Size(), verticesOnCard)]), row.ItemIDs}
}

// Card names the rarest items and the best-connected vertices of a sketch.
func (s Source) Card(sketch Sketch, rank int, url string) Card {
	card := sketch.card
	card.Rank, card.URL, card.Items = rank, url, s.Items(sketch.items, itemsOnCard)
	card.Vertices = s.vertices(sketch.vertices, verticesOnCard)
	card.Vertices.More = card.Picture.Vertices - len(sketch.vertices)
	return card
}

func bits(surprise float64) string { return fmt.Sprintf("%.1f bits", surprise) }
