package explorer

import (
	"cmp"
	"html/template"
	"net/http"
	"slices"

	"github.com/cooma/cooma/cmd/cooma/internal/drawing"
	"github.com/cooma/cooma/cmd/cooma/internal/export"
	"github.com/cooma/cooma/kv"
)

const mostSharedItems = 500

type connectorPage struct {
	frame
	kv.Connector
	BelowThresholds bool
	Shared, Members linkList
	Picture         picture
	Neighbours      []neighbour
	NumNeighbours   int
	Pager           pager
	Downloads       []link
}

func (connectorPage) templateName() string { return "connector.html" }

type picture struct {
	Elements             template.HTML
	Width, Height, Drawn int
}

func (e *explorer) connector(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	s, seedErr := parseSeed(e.graph, query)
	number, pageErr := pageNumber(query)
	if err := cmp.Or(seedErr, pageErr); err != nil {
		return err
	}
	found := s.grow(e.graph)
	c := found.connector()
	if query.Has("format") {
		return e.send(w, r, "connector", func(yield func(kv.Connector, error) bool) { yield(c, nil) })
	}
	p := connectorPage{
		frame:         e.frame(),
		Connector:     c,
		Shared:        firstLinks(c.Items, mostSharedItems, itemLink),
		Members:       members(found),
		Picture:       draw(found),
		NumNeighbours: len(found.border),
		Downloads:     downloadLinks("/connector", s.query(e.graph)),
	}
	p.BelowThresholds = len(c.Vertices) < p.Info.MinSize || len(c.Items) < p.Info.MinItems
	pages := (p.NumNeighbours + pageSize - 1) / pageSize
	number = max(min(number, pages), 1)
	p.Neighbours = neighbourPage(found, number)
	p.Pager = newPager("/connector", s.query(e.graph), number, len(p.Neighbours), number < pages)
	return render(w, http.StatusOK, p)
}

// members lists the vertices; of a connector too large to draw, the best connected.
func members(r region) linkList {
	if len(r.Vertices) <= drawing.MaxVertices {
		return firstLinks(export.Named(r.Vertices, r.Graph.VertexName), drawing.MaxVertices, vertexLink)
	}
	degrees, places := r.Degrees(), make([]uint32, len(r.Vertices))
	for i := range places {
		places[i] = uint32(i)
	}
	slices.SortFunc(places, func(i, j uint32) int { return cmp.Or(degrees[j]-degrees[i], cmp.Compare(i, j)) })
	names := export.Named(places, func(i uint32) string { return r.Graph.VertexName(r.Vertices[i]) })
	return firstLinks(names, drawing.CoreVertices, vertexLink)
}

func draw(r region) picture {
	drawn := drawing.Draw(r.Subgraph, func(v uint32) drawing.Label {
		name := r.Graph.VertexName(v)
		return drawing.Label{Text: export.Printable(name), Link: vertexLink(name).URL}
	})
	elements := template.HTML(drawn.Elements) //nolint:gosec // Draw escapes every name and link
	return picture{Elements: elements, Width: drawing.Width, Height: drawing.Height, Drawn: drawn.Drawn}
}
