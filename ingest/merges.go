package ingest

import (
	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// noteMerges tells wherever the files' names were made one out of several. It must precede the building of the graph.
func (r *reading) noteMerges() {
	for _, s := range []*side{r.edges, r.items} {
		for _, source := range r.collector.Sources(s.role) {
			if m := source.Chosen.Merged; m.Vertices > 0 {
				r.inputs()[source.Origin].tell(mergeNote(diagnostic.Plain("joining by "+source.Chosen.Kind), m))
			}
		}
		if s.inputs == nil || !s.spelling.Changes() {
			continue
		}
		option := s.role.Of("strip")
		if s.spelling.Strip == nil {
			option = s.role.Of("offset")
		}
		if m := collect.Union(r.collector.Sources(s.role)).MergedBy(s.spelling); m.Vertices > 0 {
			s.inputs[0].tell(mergeNote(option.With(), m))
		}
	}
	if names := r.collector.InSeveralForms(); names != nil {
		r.edges.inputs[0].tell(diagnostic.Notef("merged-unicode-forms",
			"names that differ only in how Unicode composes their letters are read as one in %s, such as %s",
			cases(len(names)), text.Excerpt(names[0])))
	}
}

func mergeNote(cause diagnostic.Text, m collect.Merge) *Diagnostic {
	return diagnostic.Notef("merged-names", "%s makes one vertex out of several names in %s: %s become %s",
		cause, cases(m.Vertices), text.Several(m.Written, 3), text.Excerpt(m.Name))
}

func cases(count int) diagnostic.Text {
	if count == 1 {
		return diagnostic.Plain("1 case")
	}
	return diagnostic.Textf("%d cases", count)
}
