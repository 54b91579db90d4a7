package ingest

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/format"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/gather"
)

var strongRule = diagnostic.Option("connected").With("strong")

// declare records what a file that has just been read said of itself, and checks that against the options.
func (r *reading) declare(f *file, traits format.Traits) error {
	if f.Role == text.ItemRole || f.own != nil {
		r.items.declared = append(r.items.declared, declaration{f.Name, traits})
	}
	if f.Role == text.ItemRole {
		return nil
	}
	r.edges.declared = append(r.edges.declared, declaration{f.Name, traits})
	switch {
	case traits.Direction == format.Mixed && (r.opts.Directed || r.opts.Mutual):
		return diagnostic.Errorf("mixed-direction", "a column marks some of its rows as directed and others as not: "+
			"choose one kind with %s, or save the graph as GraphML or GEXF, which may mix them", f.Role.Of("where"))
	case traits.Direction != format.Undirected:
	case r.opts.Directed:
		return diagnostic.Errorf("undirected", "it declares its edges undirected, and %s needs their direction: "+
			"give edges that have one, or use %s, the nearest rule for an undirected graph",
			strongRule, diagnostic.Option("connected").With("2-edge"))
	case r.opts.Mutual:
		r.collector.BothWays()
	}
	return nil
}

// reportDirection counts what Mutual dropped, or gives the one note that the edges had a direction.
func (r *reading) reportDirection(pairs gather.PairCounts) {
	if r.opts.Mutual {
		r.report.remove(text.Omission{Rule: mutualOption.With(), Unit: "edge", Count: pairs.OneWay})
	}
	if r.opts.Mutual || r.opts.Directed {
		return
	}
	declared := r.edges.declared
	declares := func(direction format.Direction) int {
		return slices.IndexFunc(declared, func(d declaration) bool { return d.Direction == direction })
	}
	tell := func(name string, cause diagnostic.Text) {
		r.report.tell(diagnostic.Notef("direction-dropped", "%s, and direction was dropped: %s follows it, "+
			"and %s keeps only the edges that run both ways", cause, strongRule, mutualOption).At(name, 0))
	}
	if at := max(declares(format.Directed), declares(format.Mixed)); at >= 0 {
		tell(declared[at].name, diagnostic.Plain("it declares its edges directed"))
	} else if pairs.OneWay > 0 && pairs.TwoWay > 0 && declares(format.Undirected) < 0 {
		tell(r.nameOf(r.edges), diagnostic.Textf("of its edges %d are given both ways and %d one way",
			pairs.TwoWay, pairs.OneWay))
	}
}
