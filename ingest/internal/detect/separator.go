package detect

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// bySafety lists the separators from the least likely within a name to the most.
const bySafety = "\t;, |"

// separators ranks those in the sample by the rows that each seems to part.
func (s *Study) separators() []byte {
	switch {
	case s.Typed != nil, s.IsSheet && syntax.Some(s.lines, func(l text.Line) bool { return len(l.Values) > 1 }):
		return []byte{'\t'}
	case s.Forced.Separator != "":
		return []byte{text.ParseSeparator(s.Forced.Separator)}
	case s.IsSheet && s.Forced.FirstVertex != nil: // one column is enough, so it holds no pasted lines of text
		return []byte{'\t'}
	case s.Schema != nil && s.Schema.Separator != 0:
		return []byte{s.Schema.Separator}
	case (s.IsSheet || s.Suggested != "" || s.Schema != nil || s.Forced.Layout == GMT) && s.usesTabs():
		return []byte{'\t'}
	case strings.ContainsAny(s.rule, "+|"):
		return []byte{'|'}
	case syntax.Every(s.lines, isColonList):
		return []byte{':'}
	case s.Like != nil && s.Like.Sampled > 0 &&
		syntax.Some(s.lines, func(l text.Line) bool { return strings.IndexByte(l.Text, s.Like.Separator) >= 0 }):
		return []byte{s.Like.Separator}
	}
	if s.ranked == nil {
		s.ranked = s.separatorsByVote()
	}
	return s.ranked
}

func (s *Study) separatorsByVote() []byte {
	var votes [256]int
	var present [256]bool
	for _, l := range s.lines {
		raw := outsideQuotes(text.Trim(l.Text[:min(len(l.Text), 4096)]))
		votes[likelySeparator(raw)]++
		for _, separator := range []byte(bySafety) {
			present[separator] = present[separator] || strings.IndexByte(raw, separator) >= 0
		}
	}
	candidates := syntax.Filter([]byte(bySafety), func(separator byte) bool { return present[separator] })
	slices.SortStableFunc(candidates, func(a, b byte) int { return cmp.Compare(votes[b], votes[a]) })
	if len(candidates) == 0 {
		return []byte{'\t'}
	}
	// A mark that parts all rows alike outranks one that is only in most of them.
	at := slices.IndexFunc(candidates, s.splitsEvenly)
	if at > 0 && candidates[at] != ' ' && len(s.lines) >= enough {
		candidates[0], candidates[at] = candidates[at], candidates[0]
	}
	// A header of plain words shows the separator, whatever the cells below it hold.
	for _, separator := range candidates {
		first := s.splitTop(separator, 16, 2)
		if len(first) == 0 || separator == ' ' || strings.ContainsAny(strings.Join(first[0].Cells, ""), bySafety) {
			continue
		}
		if isPlainHeader(first[0]) || len(first) > 1 && !syntax.HasDigit(first[0].Text) && s.splitsEvenly(separator) {
			return []byte{separator}
		}
	}
	return candidates
}

// splitsEvenly reports whether each row has a separator as often as the first. Spaces beside a pipe only pad it.
func (s *Study) splitsEvenly(separator byte) bool {
	top := s.splitTop(0, 1, columns.TopRows)
	marks := func(r Row) int { return strings.Count(outsideQuotes(r.Text), string(rune(separator))) }
	return syntax.Every(top, func(r Row) bool {
		return marks(r) > 0 && marks(r) == marks(top[0]) && (separator != ' ' || !strings.Contains(r.Text, " | "))
	})
}

// refuseAligned fails for a table that is printed in columns, where spaces within cells or empty cells would shift the
// others.
func (s *Study) refuseAligned() error {
	width := len(strings.Fields(s.rule))
	// pandas prints no heading above its index.
	headings := strings.Fields(s.Header.Text)
	if width == 0 && strings.HasPrefix(s.Header.Text, "  ") && s.Header.Number > 0 && s.Grid == nil &&
		len(headings) > 1 && !columns.IsPlural(headings[len(headings)-1]) && s.Columns > len(headings)+1 {
		width = len(headings) + 1
	}
	at := slices.IndexFunc(s.rows, func(r Row) bool { return len(r.Cells) != width })
	if s.Separator != ' ' || width < 2 || at < 0 || s.Forced.Layout != "" {
		return nil
	}
	return text.Errorf(s.rows[at].Number, "printed-table", "%s does not part into the %d columns of the header, "+
		"since a cell is empty or holds a space: export the table as CSV", text.Excerpt(s.rows[at].Text), width)
}

// usesTabs reports whether the sample has tabs, and no row of SIF that is parted by spaces among them.
func (s *Study) usesTabs() bool {
	relations := syntax.Set{}
	for _, l := range s.lines {
		if cells := strings.SplitN(text.Trim(l.Text), "\t", 3); len(cells) > 1 {
			relations[cells[1]] = true
		}
	}
	return len(relations) > 0 && (s.Suggested != SIF || !syntax.Some(s.lines, func(l text.Line) bool {
		words := strings.SplitN(l.Text, " ", 3)
		return len(words) == 3 && relations[words[1]] && !strings.Contains(l.Text, "\t")
	}))
}

// isColonList knows "v1: a b c".
func isColonList(l text.Line) bool {
	head, rest, found := strings.Cut(text.Trim(l.Text), ":")
	return found && !strings.ContainsAny(head, bySafety) && (rest == "" || rest[0] == ' ') &&
		!strings.Contains(rest, ":")
}

func outsideQuotes(raw string) string {
	if !strings.Contains(raw, `"`) {
		return raw
	}
	parts := strings.Split(raw, `"`)
	for i := 1; i < len(parts)-1; i += 2 {
		parts[i] = "q"
	}
	return strings.Join(parts, "")
}

func likelySeparator(raw string) byte {
	at := strings.IndexAny(raw, ",;")
	switch {
	case strings.Contains(raw, "\t"):
		return '\t'
	case at >= 0 && strings.HasPrefix(raw[at:], ", ") && strings.Contains(raw, ";"):
		return ';' // as in "Doe, Jo;Roe, Al"
	case at >= 0 && syntax.HasSpace(text.Trim(raw[:at])) && syntax.Every(strings.Fields(raw[:at]), syntax.IsCode):
		return ' ' // as in "v1 i1,i2"
	case at >= 0:
		return raw[at]
	case syntax.HasSpace(raw):
		return ' '
	}
	return 0
}

// bestSeparator takes the one under which the table names the most of the other file's vertices.
// That tells "v1 a,b" from "Ann Lee,b".
func (s *Study) bestSeparator() byte {
	candidates := s.separators()
	best, most := candidates[0], 0
	for i := 0; i < len(candidates) && len(candidates) > 1; i++ {
		// The items in a torn list may be vertices by chance, above all if they are numbers.
		names := s.plausibleNames(candidates[i], 3)
		if i > 0 && s.Role != text.EdgeRole {
			safer := strings.IndexByte(bySafety, candidates[i]) < strings.IndexByte(bySafety, candidates[0])
			first := syntax.SetOf(s.plausibleNames(candidates[i], 1))
			safer = safer || candidates[i] == '|' && s.splitsEvenly('|')
			names = syntax.Filter(names, func(name string) bool {
				return first.Has(name) || safer && !syntax.IsNumber(name)
			})
		}
		// Ids such as sp|P12345 join as well in pieces as whole.
		if shared := syntax.Count(names, s.other.Has); shared > most && (candidates[i] != '|' || 2*shared > 3*most) {
			best, most = candidates[i], shared
		}
	}
	return best
}

// splitting is a way to split the sample: at a separator, into at most so many cells.
type splitting struct {
	separator byte
	width     int
}

// plausibleNames returns the distinct names in the first cells of each row, less those that hold a safer separator
// unquoted. The caller must not change them.
func (s *Study) plausibleNames(separator byte, width int) []string {
	if names, ok := s.plausible[splitting{separator, width}]; ok {
		return names
	}
	safer := bySafety[:max(0, strings.IndexByte(bySafety, separator))]
	if separator == '|' {
		safer = strings.TrimSuffix(safer, " ")
	}
	var names []string
	seen := make(map[string]bool, len(s.lines))
	for i, r := range s.split(separator, width) {
		// Both files may begin with the same title or heading, which is no vertex.
		if i == 0 && (columns.IsHeading(r.Cells[0]) || separator == ' ' && len(s.lines) > 1 &&
			!syntax.HasDigit(r.Cells[0]) && !strings.ContainsAny(r.Text, safer) &&
			strings.ContainsAny(s.lines[1].Text, safer)) {
			continue
		}
		for _, cell := range r.Cells {
			if (!strings.ContainsAny(cell, safer) || strings.Contains(r.Text, `"`)) && !seen[cell] {
				seen[cell], names = true, append(names, cell)
			}
		}
	}
	s.plausible[splitting{separator, width}] = names
	return names
}

// split parts the sample at a separator. A faulty row ends it; the full read reports that.
func (s *Study) split(separator byte, width int) columns.Rows {
	return s.splitTop(separator, width, math.MaxInt)
}

// splitTop is split for up to so many rows.
func (s *Study) splitTop(separator byte, width, most int) columns.Rows {
	s.OneLine = s.Forced.Layout == GMT || s.Schema != nil && separator == '\t' && s.Schema.Cells != Presence
	frame := Frame{Separator: separator, OneLine: s.OneLine}
	reader, all := frame.RowsOf(s.Lines.Replay()), make(columns.Rows, 0, min(len(s.lines), most))
	for l, ok := reader.Next(); ok && len(all) < most; l, ok = reader.Next() {
		c := frame.CellsOf(l)
		if taken := c.Take(width); len(taken) > 0 {
			all = append(all, Row{Line: l, Cells: taken})
		}
	}
	return all
}

func (s *Study) useSeparator(separator byte) {
	s.Separator, s.rows, s.Margin = separator, s.split(separator, columns.SampleCells), 0
	fixed := s.Schema != nil || s.Typed != nil || s.Forced.FirstVertex != nil || s.Forced.Layout == GMT
	for !fixed && syntax.Every(s.rows, func(r Row) bool { return r.Cells[0] == "" }) {
		s.Margin++
		for i := range s.rows {
			s.rows[i].Cells = s.rows[i].Cells[1:]
		}
	}
}
