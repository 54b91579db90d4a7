// Package workbook reads a sheet of an .xlsx file (ECMA-376) as tab-separated text, a line a row, so that all that
// holds for tables holds for it. It streams the sheet, and unpacks no part that the sheet does not need.
package workbook

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// MainPart is the file that makes a zip archive a workbook.
const MainPart = "xl/workbook.xml"

type book struct {
	*text.Source
	files  map[string]*zip.File // by name in lower case
	parts  map[string]string    // the names of files, by the id of their relationship, and by its type
	sheets []sheet
	held   int64 // bytes

	shared []string // the texts that cells refer to
	dated  []bool   // for each style, whether it shows a number as a date or a time
	// from1904 is the epoch of early Macs. uncalculated marks the files of programs that store 0 for each formula.
	from1904, uncalculated bool
}

type sheet struct {
	name, part string
	visible    bool
}

// Open returns the text of the sheet that s names, or else of the first, whose name it then gives s.
func Open(s *text.Source, files []*zip.File) (io.ReadCloser, error) {
	b := &book{Source: s, files: map[string]*zip.File{}, parts: map[string]string{}}
	for _, f := range files {
		b.files[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	if err := cmp.Or(b.walk("xl/_rels/workbook.xml.rels", b.relate), b.walk(MainPart, b.describe)); err != nil {
		return nil, err
	}
	chosen, err := b.chooseSheet()
	if err != nil {
		return nil, err
	}
	s.Sheet = chosen.name
	if err := cmp.Or(b.readShared(), b.readStyles()); err != nil {
		return nil, err
	}
	p, err := b.open(chosen.part)
	if err != nil {
		return nil, err
	}
	r := &rowReader{book: b, part: p, sheet: chosen.name}
	r.More = r.appendRow
	return r, nil
}

// hold counts a text that is kept.
func (b *book) hold(kept string) error {
	b.held += int64(len(kept)) + 64
	return b.Afford(b.held)
}

func (b *book) relate(_ *part, tag xml.StartElement) error {
	target := text.XMLValue(tag, "Target")
	if !strings.HasPrefix(target, "/") {
		target = "/xl/" + target
	}
	id, kind := text.XMLValue(tag, "Id"), path.Base(text.XMLValue(tag, "Type"))
	b.parts[id], b.parts[kind] = path.Clean(target)[1:], path.Clean(target)[1:]
	return b.hold(id + kind + target)
}

func (b *book) describe(_ *part, tag xml.StartElement) error {
	isSet := func(name string) bool { return slices.Contains([]string{"1", "true"}, text.XMLValue(tag, name)) }
	switch tag.Name.Local {
	case "workbookPr":
		b.from1904 = b.from1904 || isSet("date1904")
	case "calcPr":
		b.uncalculated = isSet("fullCalcOnLoad")
	case "sheet":
		name := text.XMLValue(tag, "name")
		b.sheets = append(b.sheets, sheet{name, b.parts[text.XMLValue(tag, "id")], cmp.Or(text.XMLValue(tag, "state"), "visible") == "visible"})
		return b.hold(name)
	}
	return nil
}

func (b *book) chooseSheet() (sheet, error) {
	const shown = 20
	var names []string
	if b.Sheet != "" {
		at := slices.IndexFunc(b.sheets, func(s sheet) bool { return strings.EqualFold(s.name, text.Trim(b.Sheet)) })
		if number, err := strconv.Atoi(b.Sheet); at < 0 && err == nil && number <= len(b.sheets) {
			at = number - 1
		}
		if at >= 0 {
			return b.sheets[at], nil
		}
		for _, s := range b.sheets {
			names = append(names, s.name)
		}
		return sheet{}, text.ErrorAt(0, "no sheet is %s: give %s-sheet one of %s, or its number from 1", text.Excerpt(b.Sheet), b.Role, text.Several(names, shown))
	}
	var filled []sheet
	for _, s := range b.sheets {
		if len(filled) <= shown && s.visible && !b.isEmpty(s) {
			filled, names = append(filled, s), append(names, s.name)
		}
	}
	if len(filled) == 0 {
		return sheet{}, text.ErrorAt(0, "no visible sheet of the workbook holds anything: check the file, or name a sheet with %s-sheet", b.Role)
	}
	if len(filled) > 1 {
		b.Warn(fmt.Sprintf("of its sheets %s, the first is read; to pick another, use %s-sheet", text.Several(names, shown), b.Role))
	}
	return filled[0], nil
}

// isEmpty is false for a damaged sheet, so that the next is not read in its place.
func (b *book) isEmpty(s sheet) bool {
	return b.walk(s.part, func(_ *part, tag xml.StartElement) error {
		if name := tag.Name.Local; name == "v" || name == "is" || name == "f" {
			return errors.New("a value")
		}
		return nil
	}) == nil
}

// optional returns the name of the part of a type, or "" if the workbook has none.
func (b *book) optional(kind string) string {
	name := cmp.Or(b.parts[kind], "xl/"+kind+".xml")
	if b.files[strings.ToLower(name)] == nil {
		return ""
	}
	return name
}

func (b *book) readShared() error {
	name := b.optional("sharedStrings")
	if name == "" {
		return nil
	}
	return b.walk(name, func(p *part, tag xml.StartElement) error {
		if tag.Name.Local != "si" {
			return nil
		}
		c, err := p.content()
		b.shared = append(b.shared, c.text)
		return cmp.Or(err, b.hold(c.text))
	})
}
