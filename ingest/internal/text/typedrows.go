package text

import (
	"errors"
	"io"
	"strings"
)

const (
	// shownBytes of each value stand in a typed row's Text.
	shownBytes = 256
	// rowsPerReport are read between two reports of progress.
	rowsPerReport = 1024
	previewRows   = 64
)

// typedRows are the rows of a source whose cells have boundaries of their own.
type typedRows struct {
	source *Source
	next   func() ([]string, error)
	maker  RowMaker
	number int    // of the last row that next gave
	queue  []Line // read for the preview, and not yet consumed
	err    error  // what ended them
	wide   bool   // a previewed row has several cells
}

// SetRows makes the source a table of cells, to which no rule for text applies. Each call of next gives the next row,
// which may be empty, and may reuse the slice. Its last error is io.EOF.
func (s *Source) SetRows(next func() (cells []string, err error)) {
	notText := Errorf(0, "not-text", "this layout is read only from text files: choose another %s", s.Role.Of("layout"))
	s.Encoding, s.Text = UTF8, &Window{source: s, err: notText, rows: &typedRows{source: s, next: next}}
}

// FirstRows returns the top of a source of cells, and leaves it to be read. For text it returns nil.
func (s *Source) FirstRows() []Line {
	rows := s.Text.rows
	if rows == nil {
		return nil
	}
	for size := 0; len(rows.queue) < previewRows && size < chunkBytes; {
		l, ok := rows.fetch()
		if !ok {
			break
		}
		rows.queue, rows.wide, size = append(rows.queue, l), rows.wide || len(l.Values) > 1, size+len(l.Text)
	}
	return rows.queue
}

// PreviewRows makes the first rows the start of the text too, so that a named format is known by their headings.
func (s *Source) PreviewRows() error {
	var preview strings.Builder
	for _, l := range s.FirstRows() {
		preview.WriteString(l.Text + "\n")
	}
	s.Text.Rest = preview.String()
	return s.Text.rows.failure()
}

func (t *typedRows) read() (Line, bool) {
	if len(t.queue) == 0 {
		return t.fetch()
	}
	first := t.queue[0]
	t.queue = t.queue[1:]
	return first, true
}

func (t *typedRows) fetch() (Line, bool) {
	if t.err == nil && t.number%rowsPerReport == 0 {
		t.err = t.source.ReportProgress()
	}
	if t.err != nil {
		return Line{}, false
	}
	var cells []string
	if cells, t.err = t.next(); t.err != nil {
		t.source.report()
		return Line{}, false
	}
	t.number++
	return t.maker.Row(cells, t.number), true
}

func (t *typedRows) failure() error {
	if errors.Is(t.err, io.EOF) {
		return nil
	}
	return t.err
}

// isRemark knows a line such as "# made in May" above the table of a sheet.
// In a sheet of one column it may be a hashtag.
func (t *typedRows) isRemark(l Line) bool {
	return t.source.Typed == nil && len(l.Values) == 1 && l.Text[0] == '#' &&
		(t.wide || strings.HasPrefix(l.Text, "# "))
}

// RowMaker makes the lines of a typed source. It allocates for many at once. Its zero value is ready.
type RowMaker struct {
	values []string
	text   strings.Builder
}

// Row returns a line that has a copy of the cells.
func (m *RowMaker) Row(cells []string, number int) Line {
	shown := len(cells)
	for _, cell := range cells {
		shown += min(len(cell), shownBytes)
	}
	if shown == len(cells) {
		return Line{Number: number}
	}
	if cap(m.values)-len(m.values) < len(cells) {
		m.values = make([]string, 0, max(len(cells), chunkBytes/16))
	}
	if m.text.Cap()-m.text.Len() < shown {
		m.text.Reset()
		m.text.Grow(max(shown, chunkBytes))
	}
	first, start := len(m.values), m.text.Len()
	for i, cell := range cells {
		if i > 0 {
			m.text.WriteByte('\t')
		}
		m.text.WriteString(cell[:min(len(cell), shownBytes)])
	}
	m.values = append(m.values, cells...)
	return Line{Text: m.text.String()[start:], Number: number, Values: m.values[first:len(m.values):len(m.values)]}
}

// AddColumn gives each row of a typed table a further cell, which is the same in all.
func (s *Source) AddColumn(heading, value string) {
	s.Typed.Columns = append(s.Typed.Columns, Column{Heading: heading})
	s.Typed.Split, s.Typed.Partitioned = nil, true
	rows, next := s.Text.rows, s.Text.rows.next
	for i, l := range rows.queue {
		cells := make([]string, len(s.Typed.Columns))
		copy(cells, l.Values)
		cells[len(cells)-1] = value
		rows.queue[i] = rows.maker.Row(cells, l.Number)
	}
	rows.next = func() ([]string, error) {
		cells, err := next()
		return append(cells, value), err
	}
}

// Headings returns those of a typed table. For any other it gives a guess: the cells of the first line.
func (s *Source) Headings() (headings []string) {
	if s.Typed == nil {
		first, _, _ := strings.Cut(Trim(s.Text.Rest), "\n")
		return strings.FieldsFunc(first, func(r rune) bool { return strings.ContainsRune("\t\r,;|\"", r) })
	}
	for _, c := range s.Typed.Columns {
		headings = append(headings, c.Heading)
	}
	return headings
}
