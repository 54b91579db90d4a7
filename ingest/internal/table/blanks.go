package table

import (
	"strings"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// blankRows counts the rows that were skipped since a name is missing in them.
type blankRows struct {
	count int
	first text.Line
}

func (b *blankRows) add(other blankRows) {
	if other.count > 0 && (b.count == 0 || other.first.Number < b.first.Number) {
		b.first = text.Line{Text: strings.Clone(other.first.Text), Number: other.first.Number}
	}
	b.count += other.count
}

// isBlank knows a missing name. In a sheet, a lookup that failed leaves an error in its place.
func (f *File) isBlank(name string) bool {
	return name == "" || f.Sheet != "" && text.IsErrorValue(name)
}

// skipsBlankEnd passes over an edge that has an empty cell for one end. It declines a row that
// has no such cell at all, which is more likely cut off or parted by another separator.
func (l *loader) skipsBlankEnd(head string, last int) bool {
	if l.line.Values == nil || l.Separator != '\t' {
		c := l.CellsOf(l.line)
		for range last + 1 {
			if _, ok := c.Next(); !ok {
				return false
			}
		}
	}
	if l.Hubs && head != "" { // the table may yet turn out to hold adjacency lists
		l.sink.Head(head)
		l.alone.add(blankRows{1, l.line})
		return true
	}
	return l.sink.Skips("")
}

// reportBlanks warns of a few skipped rows. Many mean that the table is misread,
// or that names are left out where they repeat.
func (l *loader) reportBlanks() error {
	b := l.blank
	if l.Report.Layout != detect.Adjacency {
		b.add(l.alone)
	}
	if b.count == 0 {
		return nil
	}
	lack, columns := "a name is missing", []int{l.Head}
	if l.Role == text.EdgeRole && l.ReadsTwoColumns() {
		lack, columns = "it lacks one end of an edge", []int{l.Head, l.Tail}
	}
	few := max(l.count/10, min(l.count/5, 2))
	if b.count <= few || l.Like != nil && b.count <= 2 { // a part of a folder may be tiny
		l.Tell(diagnostic.Warningf("blank-names", "%s is skipped, since %s; that is so in %d of the %d rows",
			text.Excerpt(b.first.Text), lack, b.count, l.count).At("", b.first.Number))
		return nil
	}
	var conditions []diagnostic.Text
	for _, column := range columns {
		conditions = append(conditions, l.Role.Of("where").With(l.Reference(max(column, 0))+"!="))
	}
	return text.Errorf(b.first.Number, "many-blank-names",
		"%s cannot be read, since %s; that is so in %d of the %d rows: "+
			"fill the names in, check %s, or leave those rows out with %s",
		text.Excerpt(b.first.Text), lack, b.count, l.count, l.Role.Of("columns"), diagnostic.Join(conditions, " "))
}
