package workbook

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"io"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// merge is a rectangle of cells that show one value, which only the first stores. Rows and columns count from 1.
type merge struct {
	top, bottom, left, right int
	value                    string
}

// merges gives the cells of a sheet the values that they show, a row at a time.
type merges struct {
	ahead, open []merge // by their top rows
	row         int
	// inTable is false among the titles and headings, where a cell that spans columns is a caption for them all.
	inTable bool
}

// readMerges needs a pass of its own, since a sheet lists them below its rows.
func (b *Book) readMerges(s sheet) (*merges, error) {
	m, name := new(merges), b.parts[s.id]
	if !b.mentions(name, "mergeCell") {
		return m, nil
	}
	err := b.walk(name, func(_ *part, tag xml.StartElement) error {
		if tag.Name.Local != "mergeCell" {
			return nil
		}
		ref := text.XMLValue(tag, "ref")
		first, last, _ := strings.Cut(ref, ":")
		var area merge
		area.left, area.top = parsePlace(first)
		area.right, area.bottom = parsePlace(cmp.Or(last, first))
		if area.left < 1 || area.top < 1 || area.right < area.left || area.bottom < area.top ||
			area.right > maxColumns {
			return damaged("the merged cells %s are out of place", text.Excerpt(ref))
		}
		m.ahead = append(m.ahead, area)
		return b.hold("")
	})
	slices.SortFunc(m.ahead, func(a, b merge) int { return cmp.Compare(a.top, b.top) })
	return m, err
}

// mentions reports whether a part's bytes hold a word, far quicker than parsing would.
// Its faults show when it is parsed.
func (b *Book) mentions(name, word string) bool {
	content, err := b.unpack(name)
	if err != nil {
		return false
	}
	defer func() { _ = content.Close() }()
	buffer := make([]byte, 64<<10)
	for kept := 0; b.source.ReportProgress() == nil; kept = copy(buffer, buffer[len(buffer)-len(word):]) {
		n, err := io.ReadFull(content, buffer[kept:])
		if found := bytes.Contains(buffer[:kept+n], []byte(word)); found || err != nil {
			return found
		}
	}
	return false
}

// fill takes the next row of the sheet.
func (m *merges) fill(cells []string) []string {
	m.row++
	m.open = slices.DeleteFunc(m.open, func(area merge) bool { return area.bottom < m.row })
	for ; len(m.ahead) > 0 && m.ahead[0].top == m.row; m.ahead = m.ahead[1:] {
		// Only merges that overlap could be more than the columns.
		if area := m.ahead[0]; area.left <= len(cells) && cells[area.left-1] != "" && len(m.open) < maxColumns {
			area.value = cells[area.left-1]
			m.open = append(m.open, area)
		}
	}
	if m.inTable && len(m.open) == 0 {
		return cells
	}
	captionsEnd := 0 // the last row of those that span columns
	for _, area := range m.open {
		if cells = put(cells, area.left, area.left, area.value); area.right > area.left {
			captionsEnd = max(captionsEnd, area.bottom)
		}
	}
	// A lone cell is a title or a footnote, however far it spans.
	first := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	isLone := first < 0 || first == len(cells)-1
	m.inTable = m.inTable || captionsEnd == 0 && !isLone
	for _, area := range m.open {
		if m.inTable && !isLone {
			cells = put(cells, area.left, area.right, area.value)
		} else if captionsEnd > 0 && area.bottom > captionsEnd {
			cells[area.left-1] = "" // a heading beside a caption belongs to the row of headings below
		}
	}
	return cells
}

// put gives a value to the empty cells of some columns.
func put(cells []string, left, right int, value string) []string {
	for len(cells) < right {
		cells = append(cells, "")
	}
	for at := left - 1; at < right; at++ {
		cells[at] = cmp.Or(cells[at], value)
	}
	return cells
}
