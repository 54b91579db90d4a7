package audit

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/sorted"
)

var (
	// literal is a list or an object that was not taken apart, or a value as Python prints it.
	literal = regexp.MustCompile(`^[\w.]*[\[({].*['"].*['"].*[\])}]$|^(np|numpy)\.\w+\(|^['"]\w+['"]\s*:`)
	quoted  = regexp.MustCompile(`^[bu]?'.*'$|^".*"$`)
	counted = regexp.MustCompile(`^(.+):(\d+(\.\d+)?(e-?\d+)?)$`)
)

// listSyntax weighs names by how often they are used, and sorts them by the syntax that is left in them.
type listSyntax struct {
	all, opening, closing, literal, quoted int
	examples                               []string
}

func (s *listSyntax) add(name string, uses int) {
	s.all += uses
	if !strings.ContainsAny(name, `[](){}'"`) {
		return
	}
	depth := 0
	for _, r := range name {
		depth += sorted.Bit(strings.ContainsRune("[({", r)) - sorted.Bit(strings.ContainsRune("])}", r))
	}
	worded := strings.ContainsFunc(name, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
	switch {
	case depth > 0 && worded:
		s.opening += uses
	case depth < 0 && worded:
		s.closing += uses
	case literal.MatchString(name):
		s.literal += uses
	case quoted.MatchString(name):
		s.quoted += uses
	default:
		return
	}
	s.examples = append(s.examples, name)
}

// judge takes brackets that open in some names and close in others for a cell that was torn apart.
// Real names have a few of each kind.
func (s *listSyntax) judge(c *Case, side Side, kind string, remedy diagnostic.Text) error {
	broken := s.literal
	if s.opening > 0 && s.closing > 0 {
		broken += s.opening + s.closing
	}
	if 50*broken <= s.all && 2*s.quoted <= s.all {
		return nil
	}
	return c.doubt(side, 5*broken >= s.all, "unsplit-lists", "its %s still hold brackets or quotes, as %s do: %s",
		kind, text.Examples(s.examples), remedy)
}

func (c *Case) checkItemSyntax() error {
	var s listSyntax
	for item := range spread(len(c.Holders)) {
		s.add(c.Built.ItemNames.At(item), c.Holders[item])
	}
	return s.judge(c, c.Items, "items", diagnostic.Textf("name the mark between items with %s (none keeps each cell "+
		"whole), or export a vertex and one plain item a row", diagnostic.Option("list-separator")))
}

// checkVertexSyntax spares the names that both kinds of file have, such as the tuples that NetworkX gives a grid.
func (c *Case) checkVertexSyntax() error {
	var s listSyntax
	for _, name := range c.Edges.Unshared(c.Items.PairSet, sampled) {
		v, _ := c.Built.VertexNames.Find(name)
		s.add(name, len(c.Built.Adjacency.At(v)))
	}
	s.all = len(c.Built.Adjacency.Values)
	return s.judge(c, c.Edges, "vertices", diagnostic.Textf(
		"name the two ends with %s, and the mark between cells with %s", edgesColumns, edgesOption.Of("separator")))
}

// checkCounts looks for items name:count. Identifiers such as GO:0005634 differ:
// they have few stems, and a vertex holds several of one.
func (c *Case) checkCounts() error {
	names, stems, several := &c.Built.ItemNames, map[string]int{}, false
	if !strings.Contains(names.Text, ":") {
		return nil
	}
	for item := range spread(names.Len()) {
		stem, _, _ := strings.Cut(names.At(item), ":")
		if stems[stem]++; !counted.MatchString(names.At(item)) {
			return nil
		}
	}
	for v := range spread(c.Built.VertexNames.Len()) {
		last := ""
		for i, item := range c.Built.Holdings.At(v) {
			stem, _, _ := strings.Cut(names.At(item), ":")
			if several = several || i > 0; stem == last {
				return nil
			}
			last = stem
		}
	}
	if len(stems) < 3 || !several {
		return nil
	}
	example := names.At(0)
	stem, _, _ := strings.Cut(example, ":")
	return c.doubt(c.Items, syntax.IsNumber(stem), "counted-items",
		"each item ends in a colon and a number, as %s does, "+
			"so vertices share it only if their numbers agree: if those are counts or weights, "+
			"export the items without them",
		text.Excerpt(example))
}
