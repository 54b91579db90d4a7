package workbook

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

const (
	shownSheets = 20
	// coverRows is the most that a cover sheet fills.
	coverRows = 64
)

type sheet struct {
	name, id string
	visible  bool
}

// coverName knows the sheets that explain a workbook.
var coverName = regexp.MustCompile(`(?i)^(read[ _]?me|cover( sheet| page)?|title( page)?|(table of )?contents|` +
	`description|legend|about|instructions|notes|info(rmation)?|codebook|data dictionary)$`)

func (b *Book) chooseSheet() (sheet, error) {
	s := b.source
	if s.Sheet != "" {
		return b.findSheet(s.Sheet)
	}
	var names []string
	var filled, tables []sheet
	for _, candidate := range b.sheets {
		if len(filled) > shownSheets || !candidate.visible {
			continue
		}
		if isEmpty, isCover := b.survey(candidate); !isEmpty {
			if filled, names = append(filled, candidate), append(names, candidate.name); !isCover {
				tables = append(tables, candidate)
			}
		}
	}
	switch {
	case filled == nil:
		return sheet{}, text.Errorf(0, "no-sheet",
			"no visible sheet of the workbook holds anything: check the file, "+
				"or name a sheet with %s", s.Role.Of("sheet"))
	case tables != nil && tables[0] != filled[0]:
		s.Caveat("sheet-guessed", "of its sheets %s, the first seems to be a cover, so %s is read; "+
			"to pick another, use %s",
			text.Several(names, shownSheets), text.Excerpt(tables[0].name), s.Role.Of("sheet"))
		return tables[0], nil
	case len(filled) > 1:
		s.Caveat("sheet-guessed", "of its sheets %s, the first is read; to pick another, use %s",
			text.Several(names, shownSheets), s.Role.Of("sheet"))
	}
	return filled[0], nil
}

// findSheet takes a name, or a number from 1.
func (b *Book) findSheet(wanted string) (sheet, error) {
	at := slices.IndexFunc(b.sheets, func(s sheet) bool { return strings.EqualFold(s.name, text.Trim(wanted)) })
	if number, err := strconv.Atoi(wanted); at < 0 && err == nil && number <= len(b.sheets) {
		at = number - 1
	}
	if at >= 0 {
		return b.sheets[at], nil
	}
	var names []string
	for _, s := range b.sheets {
		names = append(names, s.name)
	}
	return sheet{}, text.Errorf(0, "no-sheet", "no sheet is %s: give %s one of %s, or its number from 1",
		text.Excerpt(wanted), b.source.Role.Of("sheet"), text.Several(names, shownSheets))
}

// survey looks at the top of a sheet.
// A cover is short, and has a cover's name or mostly rows that hold only a sentence.
// A damaged sheet is neither empty nor a cover, so that the next is not read in its place.
func (b *Book) survey(s sheet) (isEmpty, isCover bool) {
	reader, err := b.openRows(s)
	if err != nil {
		return false, false
	}
	defer reader.part.close()
	var rows, sentences int
	for rows <= coverRows {
		cells, err := reader.next()
		if err != nil {
			isWhole := errors.Is(err, io.EOF)
			return isWhole && rows == 0, isWhole && (coverName.MatchString(s.name) || 2*sentences > rows)
		}
		if cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" }); len(cells) > 0 {
			rows++
		}
		if len(cells) == 1 && strings.Count(cells[0], " ") >= 4 && !strings.ContainsAny(cells[0], "0123456789") {
			sentences++
		}
	}
	return false, false
}
