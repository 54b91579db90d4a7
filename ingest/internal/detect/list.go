package detect

import (
	"strings"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// Lister is what is known of a column, or an attribute, whose cells may be lists.
type Lister struct {
	Cells   []string
	Heading string
	// Declared says that the layout makes them lists. OneOfSeveral is for a node table's, where spaces part no names.
	Declared, OneOfSeveral bool

	repeats int  // rows about a vertex that had one already
	typed   bool // the source says that they are lists
}

// Choose finds the way that the cells hold lists, if they do. The user may have forced a separator.
func (e Lister) Choose(forced string) (list syntax.List, warning *diagnostic.Diagnostic, err error) {
	e.Cells = syntax.Without(e.Cells, "", syntax.None)
	list = syntax.GuessList(e.Cells)
	switch {
	case e.typed:
		list = syntax.TypedList
	case forced == "none":
		return syntax.List{}, nil, nil
	case forced != "":
		list.Separator = text.ParseSeparator(forced)
	case list.Bracketed:
	case list.Separator != 0:
		list, warning = e.confirmMark(list)
	case !e.OneOfSeveral:
		list, warning, err = e.chooseSpaces()
	}
	for _, cell := range e.Cells {
		if !list.Each(cell, func(string) {}) {
			return list, nil, NoNames(cell)
		}
	}
	return list, warning, err
}

// NoNames is the refusal of a cell that a list's Each has stopped at.
func NoNames(cell string) error {
	return text.Errorf(0, "not-a-list-of-names", "%s holds objects or further lists, or was cut short in print, "+
		"where names should stand: write a plain list of names, or a row for each", text.Excerpt(cell))
}

// confirmMark tells lists from single names such as "Doe, Jo".
func (e Lister) confirmMark(list syntax.List) (syntax.List, *diagnostic.Diagnostic) {
	mark := string(rune(list.Separator))
	marked := syntax.Filter(e.Cells, func(cell string) bool { return strings.Contains(cell, mark) })
	tight := syntax.Most(marked, func(cell string) bool { return !strings.Contains(cell, mark+" ") })
	oneRowEach, plural := 20*e.repeats <= len(e.Cells), columns.IsPlural(e.Heading)
	switch {
	case e.Declared, oneRowEach && (tight || plural),
		(oneRowEach || plural || tight && 2*len(marked) >= len(e.Cells)) && list.PartsRecur(e.Cells):
		return list, nil
	case oneRowEach && !columns.ItemWords.Heads(e.Heading):
		return list, readAsList(marked[0])
	}
	return syntax.List{}, readAsName(marked[0], list)
}

func readAsList(cell string) *diagnostic.Diagnostic {
	return diagnostic.Warningf("read-as-list", "%s is read as a list; if it is one name, say %s",
		text.Excerpt(cell), listSeparator.With("none"))
}

func readAsName(cell string, list syntax.List) *diagnostic.Diagnostic {
	return diagnostic.Warningf("read-as-name", "%s is read as one name; if it is a list, say %s",
		text.Excerpt(cell), listSeparator.With(text.SeparatorName(list.Separator)))
}

// chooseSpaces tells "a b c" from "Hip Hop".
func (e Lister) chooseSpaces() (syntax.List, *diagnostic.Diagnostic, error) {
	list, spaced := syntax.List{Separator: ' '}, syntax.Filter(e.Cells, syntax.HasSpace)
	plural := columns.IsPlural(e.Heading)
	areCodes := func(cell string) bool { return !syntax.Some(list.Names(cell), syntax.Not(syntax.IsCode)) }
	switch {
	case spaced == nil && len(e.Cells) >= text.SampleLines/8 && e.repeats == 0 && (e.Heading == "" || plural):
		return syntax.List{Separator: ','}, nil, nil // no vertex needed a second row, so lists may yet come
	case spaced == nil, 20*e.repeats > len(e.Cells), syntax.Every(spaced, text.IsMoment):
		return syntax.List{}, nil, nil
	case syntax.Every(e.Cells, areCodes):
		return list, nil, nil
	case !list.PartsRecur(e.Cells), !plural && (columns.ItemWords.Heads(e.Heading) || e.holdsPhrases()):
		return syntax.List{}, readAsName(spaced[0], list), nil
	case plural || !syntax.Some(e.Cells, syntax.HasUpper):
		return list, readAsList(spaced[0]), nil
	}
	return list, nil, text.Errorf(0, "list-unclear", "cannot tell whether %s is one name or a list: say %s or %s",
		text.Excerpt(spaced[0]), listSeparator.With("none"), listSeparator.With("space"))
}

// holdsPhrases reports whether the cells are a few names such as "B cell" and "T cell". In lists, a word that follows
// in one cell would stand first in another.
func (e Lister) holdsPhrases() bool {
	firsts, laters := syntax.Set{}, []string{}
	for _, cell := range e.Cells {
		first, rest, _ := strings.Cut(cell, " ")
		firsts[first], laters = true, append(laters, strings.Fields(rest)...)
	}
	return (e.Heading != "" || syntax.Some(e.Cells, syntax.HasUpper)) && 2*len(syntax.SetOf(e.Cells)) <= len(e.Cells) &&
		4*syntax.Count(laters, firsts.Has) <= len(laters)
}
