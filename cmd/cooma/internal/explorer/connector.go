package explorer

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

// namesOnPage is the most items, and the most vertices, that one page lists.
const namesOnPage = 500

type connectorPage struct {
	layout
	kv.Connector
	ScoreURL               string // where its surprise follows, if that is not known yet
	Lacking, Unsure        bool   // the store lacks this connector; it did not say in time which it has
	ItemsHeading           string
	ItemOrder              string
	Shared, Members        report.Names
	AllShared, AllVertices string // where the whole lists are
	Figure                 report.Figure
	Inside                 insideList
	Neighbours             []neighbour
	NumNeighbours          int
	Pager                  pager
	Downloads              []link
}

func (v visit) connector() error {
	ctx, query := v.r.Context(), v.r.URL.Query()
	found, number, err := v.requestedRegion()
	if err != nil {
		return err
	}
	own := v.seedOf(found.Vertices, found.items)
	border, edges := found.border(v.Info.Vertices)
	if query.Has("format") {
		c := v.View.Connector(found.Vertices, found.items, edges, 0)
		// Any other connector that has these vertices and items is smaller.
		same := selection{
			"vertex": c.Vertices[:len(own.vertices)], "item": c.Items, "min-size": {strconv.Itoa(c.Size())},
		}
		return v.downloadOne(kv.Row{Connector: c, VertexIDs: found.Vertices, ItemIDs: found.items}, same)
	}
	p, here := connectorPage{Connector: v.View.Connector(found.Vertices, found.items, edges, 1)}, own.query(v.View)
	if v.huge && !query.Has(framed) {
		p.ScoreURL = address("/connector", with(here, framed, "1"))
	} else if p.Surprise, p.Holders, err = v.View.Surprise(ctx, found.Vertices, found.items, edges); err != nil {
		return err
	}
	if query.Has(framed) {
		return v.render(http.StatusOK, "score-frame", p)
	}
	p.Cohesion, p.Downloads = v.View.Cohesion(found.Vertices, edges), downloadLinks("/connector", here)
	v.describe(&p, found, here)
	stored := v.newStoredCheck()
	p.Lacking = !stored.has(own, p.Size(), p.Size()) && !stored.gaveUp
	p.NumNeighbours = len(border)
	p.Pager = pager{path: "/connector", query: here, anchor: "#outside", size: pageSize}.within(len(border), number)
	p.Neighbours, p.Inside = v.neighbourPage(found, border, p.Pager, stored), v.inside(found, stored)
	if p.Unsure = stored.gaveUp; stored.err != nil {
		return stored.err
	}
	return v.render(http.StatusOK, "connector.html", p)
}

// requestedRegion returns the connector and the page number that the address names.
func (v visit) requestedRegion() (r region, page int, err error) {
	query := v.r.URL.Query()
	s, err := parseSeed(v.View, query)
	if err != nil {
		return r, 0, err
	}
	if page, err = pageNumber(query); err != nil {
		return r, 0, err
	}
	r, err = v.grow(s)
	return r, page, err
}

// describe fills in the names and the drawing. Of a connector too large to draw, it lists the best connected.
func (v visit) describe(p *connectorPage, r region, here url.Values) {
	best := r.ByDegree()
	p.layout = v.layout(v.titleOf(r.items, best),
		link{"Skip to the vertices", "#members"}, link{"Skip to the connectors inside", "#inside"},
		link{"Skip to the neighbours", "#outside"})
	p.ItemsHeading, p.ItemOrder, p.Shared = v.ItemsHeading(), v.ItemOrder(len(r.items)), v.Items(r.items, namesOnPage)
	if p.Members = report.NamesOf(&v.View.Vertices, r.Vertices, drawing.MaxVertices); p.Members.More > 0 {
		p.Members = report.NamesOf(&v.View.Vertices, best, drawing.CoreVertices)
	}
	p.AllVertices, p.AllShared = address("/members", here), address("/members", with(here, "of", "items"))
	p.Figure = report.NewFigure(r.Subgraph, func(vertex uint32) drawing.Label {
		name := report.NameOf(&v.View.Vertices, vertex)
		return drawing.Label{Text: name.Text, Link: selection{"vertex": {name.ID}}.url()}
	})
}

// titleOf tells a connector from others by its rarest item, its size and its best-connected vertices.
func (v visit) titleOf(items, best []uint32) string {
	var members []string
	for _, name := range report.NamesOf(&v.View.Vertices, best, 3).Shown {
		members = append(members, name.Text)
	}
	title := strings.Join(members, ", ") + " (" + report.Counted(len(best), "vertex", "vertices") + ")"
	if len(items) > 0 && !v.Info.ItemsAbsent {
		title = v.Items(items, 1).Shown[0].Text + ": " + title
	}
	return title
}

// membersPage lists all the vertices of a connector, or all its items.
type membersPage struct {
	layout
	Heading, Order string
	OfItems        bool
	Names          report.Names
	Back           link
	Pager          pager
}

func (v visit) members() error {
	found, number, err := v.requestedRegion()
	if err != nil {
		return err
	}
	own, best := v.seedOf(found.Vertices, found.items), found.ByDegree()
	p := membersPage{Order: "best connected first", Back: link{v.titleOf(found.items, best), own.url(v.View)}}
	kind, list, here := &v.View.Vertices, best, own.query(v.View)
	p.Heading = report.Counted(len(list), "vertex", "vertices")
	if p.OfItems = v.r.URL.Query().Get("of") == "items"; p.OfItems {
		kind, list, here = &v.View.Items, v.RarestFirst(found.items), with(here, "of", "items")
		p.Heading, p.Order = report.Counted(len(list), "item", "items"), v.ItemOrder(len(list))
	}
	p.layout = v.layout(p.Heading+" of "+p.Back.Text, link{"Skip to the list", "#members"})
	p.Pager = pager{path: "/members", query: here, anchor: "#members", size: namesOnPage}.within(len(list), number)
	p.Names = report.NamesOf(kind, onPage(list, p.Pager), namesOnPage)
	return v.render(http.StatusOK, "members.html", p)
}
