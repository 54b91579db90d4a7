package explorer

import (
	"cmp"
	"html/template"
	"net/http"

	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

const mostSharedItems = 500

type connectorPage struct {
	frame
	kv.Connector
	ScoreURL        string // where its surprise follows, if that is not known yet
	Lacking, Unsure bool   // the store lacks this connector; it did not say in time which it has
	Shared, Members linkList
	Picture         picture
	Inside          insideList
	Neighbours      []neighbour
	NumNeighbours   int
	Pager           pager
	Downloads       []link
}

func (connectorPage) templateName() string { return "connector.html" }

// scorePage is the sentence on a connector's surprise, for a frame.
type scorePage struct{ kv.Connector }

func (scorePage) templateName() string { return "score-frame" }

type picture struct {
	Elements             template.HTML
	Width, Height, Drawn int
}

func (v visit) connector() error {
	ctx, query := v.r.Context(), v.r.URL.Query()
	s, seedErr := parseSeed(v.view, query)
	number, pageErr := pageNumber(query)
	if err := cmp.Or(seedErr, pageErr); err != nil {
		return err
	}
	found, err := s.grow(ctx, v.view, v.info.MinDegree)
	if err != nil {
		return err
	}
	border, edges := found.border(v.info.Vertices)
	if query.Has("format") {
		c := v.view.Connector(found.Vertices, found.items, edges, 0)
		// Any other connector that has this vertex and these items is smaller.
		only := kv.Filter{Vertices: c.Vertices[:1], Items: c.Items, MinSize: c.Size(), MaxSize: c.Size()}
		return v.send("connector", only, func(yield func(kv.Connector, error) bool) { yield(c, v.view.Err()) })
	}
	p, own := connectorPage{frame: v.frame(), Connector: v.view.Connector(found.Vertices, found.items, edges, 1)}, s.query(v.view)
	if v.huge && !query.Has(framed) {
		p.ScoreURL = address("/connector", with(own, framed, "1"))
	} else if p.Surprise, p.Holders, err = v.view.Surprise(ctx, found.Vertices, found.items, edges); err != nil {
		return err
	}
	if query.Has(framed) {
		return v.render(http.StatusOK, scorePage{p.Connector})
	}
	p.Shared, p.Members, p.Picture = itemLinks(v.view, found.items, mostSharedItems), v.members(found), v.draw(found)
	p.NumNeighbours, p.Downloads = len(border), downloadLinks("/connector", own)
	pages := (p.NumNeighbours + pageSize - 1) / pageSize
	number = max(min(number, pages), 1)
	stock := v.newStock()
	p.Lacking = !stock.has(seed{s.vertex, found.items}, p.Size(), p.Size()) && !stock.gaveUp
	p.Neighbours, p.Inside = v.neighbourPage(found, border, number, stock), v.inside(found, stock)
	p.Pager, p.Unsure = newPager("/connector", own, number, len(p.Neighbours), number < pages), stock.gaveUp
	if stock.err != nil {
		return stock.err
	}
	return v.render(http.StatusOK, p)
}

// members lists the vertices; of a connector too large to draw, the best connected.
func (v visit) members(r region) linkList {
	if len(r.Vertices) <= drawing.MaxVertices {
		return vertexLinks(v.view, r.Vertices, drawing.MaxVertices)
	}
	return vertexLinks(v.view, r.bestConnected(), drawing.CoreVertices)
}

func (v visit) draw(r region) picture {
	return pictureOf(drawing.Draw(r.Subgraph, func(vertex uint32) drawing.Label {
		link := linkTo(&v.view.Vertices, "vertex", vertex)
		return drawing.Label{Text: encode.Printable(link.Text), Link: link.URL}
	}))
}

func pictureOf(drawn drawing.Picture) picture {
	elements := template.HTML(drawn.Elements) //nolint:gosec // package drawing escapes every name and link
	return picture{Elements: elements, Width: drawing.Width, Height: drawing.Height, Drawn: drawn.Drawn}
}
