package ingest

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/memory"
)

// reshape applies ItemsAbsent, DropIsolated and MaxHolders in turn. listed tells the vertices that the item files list.
func (r *reading) reshape(g *flat.Graph, listed func(v uint32) bool) error {
	o := r.opts
	if err := r.keepAbsentMark(g); err != nil {
		return err
	}
	if o.ItemsAbsent && !g.ItemsAbsent {
		if err := checkInversion(g, listed); err != nil {
			return err
		}
		g.InvertItems(listed)
		if at := slices.IndexFunc(r.items.declared, func(d declaration) bool { return d.Mined }); at >= 0 {
			r.report.tell(diagnostic.Notef("absent-from-store", "it was mined without %s, so a vertex that holds no "+
				"item is given none, and an item that no vertex held is lost; the original files may give more",
				itemsAbsentOption).At(r.items.declared[at].name, 0))
		}
	}
	if o.DropIsolated {
		rule := diagnostic.Option("drop-isolated").With()
		vertices, items := g.DropIsolated()
		r.report.remove(text.Omission{Rule: rule, Unit: "vertex", Count: vertices})
		if !g.ItemsAbsent {
			r.report.remove(text.Omission{Rule: rule, Unit: "item", Count: items})
		}
	}
	if o.MaxHolders > 0 {
		items := g.DropCommonItems(o.MaxHolders)
		r.report.remove(text.Omission{Rule: maxHoldersOption.With(o.MaxHolders), Unit: "item", Count: items})
	}
	return nil
}

// keepAbsentMark marks a graph whose items come from a store, or its dump, that was mined with ItemsAbsent.
// They are not inverted again, and cannot be mixed with items that vertices have.
func (r *reading) keepAbsentMark(g *flat.Graph) error {
	declared := r.items.declared
	absent := slices.IndexFunc(declared, func(d declaration) bool { return d.ItemsAbsent })
	if absent < 0 {
		return nil
	}
	name := declared[absent].name
	if present := slices.IndexFunc(declared, func(d declaration) bool { return !d.ItemsAbsent }); present >= 0 {
		return diagnostic.Errorf("absent-and-present", "it was mined with %s, so its items cannot be joined "+
			"with those of %s: give it only to %s, and give all tables of presence to %s",
			itemsAbsentOption, diagnostic.Printable(declared[present].name), edgesOption, itemsOption).At(name, 0)
	}
	g.ItemsAbsent = true
	r.report.tell(diagnostic.Notef("items-absent-kept",
		"it was mined with %s, so each vertex still holds the items that it lacked", itemsAbsentOption).At(name, 0))
	return nil
}

// checkInversion fails if the absent items would pass the limit, or not fit in memory.
func checkInversion(g *flat.Graph, listed func(v uint32) bool) error {
	total := g.CountAbsent(listed)
	if total > text.MaxPairs {
		return diagnostic.Errorf("too-many-pairs", "its vertices lack %d items in all, and the limit is %d: "+
			"%s is for a table of samples; drop it, or split the instance", total, text.MaxPairs, itemsAbsentOption)
	}
	size := g.Size()
	size.Holdings += total // the present items are held until the absent ones are whole
	return memory.Check(size.ToHold())
}
