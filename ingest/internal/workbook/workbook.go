// Package workbook reads a sheet of an .xlsx file (ECMA-376) as rows of cells. It streams the sheet, and unpacks no
// part that the sheet does not need.
//
// It does not use excelize, the usual library. As of version 2.11, its iterator of rows drops the errors of the
// XML decoder, so a sheet that is cut off reads as a shorter one. And it finds merged cells only by loading the whole
// sheet, whose size a file of a few kilobytes can choose.
package workbook

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"path"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// Book is an open workbook.
type Book struct {
	source *text.Source
	files  map[string]*zip.File // by name in lower case
	main   string               // the name of the file that lists the sheets
	parts  map[string]string    // the names of files, by the id of their relationship, and by its type
	sheets []sheet
	held   int64 // bytes

	shared []string // the texts that cells refer to
	dated  []bool   // for each style, whether it shows a number as a date or a time
	// from1904 is the epoch of early Macs. uncalculated marks the files of programs that store 0 for each formula.
	from1904, uncalculated bool
}

// In returns the workbook that the files of a zip archive make, or nil if they make none.
func In(s *text.Source, files []*zip.File) (*Book, error) {
	b := &Book{source: s, files: map[string]*zip.File{}, parts: map[string]string{}}
	for _, f := range files {
		b.files[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	if b.main = "xl/workbook.xml"; !b.has(b.main) && b.has("_rels/.rels") {
		if err := b.readRelationships(""); err != nil {
			return nil, err
		}
		b.main = b.parts["officeDocument"]
	}
	if !b.has(b.main) || !strings.EqualFold(path.Ext(b.main), ".xml") {
		return nil, nil
	}
	isWorkbook := false
	err := b.walk(b.main, func(p *part, tag xml.StartElement) error {
		if isWorkbook = isWorkbook || p.xml.Depth == 1 && tag.Name.Local == "workbook"; !isWorkbook {
			return errEnough
		}
		return b.describe(tag)
	})
	if err != nil || !isWorkbook {
		return nil, err
	}
	return b, b.readRelationships(b.main)
}

// Open gives the source the rows of the sheet that it names, or else of the first that holds a table.
func (b *Book) Open() error {
	if err := cmp.Or(b.readShared(), b.readStyles()); err != nil {
		return err
	}
	chosen, err := b.chooseSheet()
	if err != nil {
		return err
	}
	b.source.Sheet = chosen.name
	merged, err := b.readMerges(chosen)
	if err != nil {
		return err
	}
	rows, err := b.openRows(chosen)
	if err != nil {
		return err
	}
	b.source.SetRows(func() ([]string, error) {
		cells, err := rows.next()
		return merged.fill(cells), err
	})
	return b.source.PreviewRows()
}

func (b *Book) has(name string) bool { return b.files[strings.ToLower(name)] != nil }

// hold counts a text that is kept.
func (b *Book) hold(kept string) error {
	b.held += int64(len(kept)) + 64
	return b.source.CheckMemory(b.held)
}

// readRelationships finds the parts to which one refers. The empty name stands for the archive as a whole.
func (b *Book) readRelationships(name string) error {
	folder, file := path.Split(name)
	return b.walk(folder+"_rels/"+file+".rels", func(_ *part, tag xml.StartElement) error {
		target := text.XMLValue(tag, "Target")
		if !strings.HasPrefix(target, "/") {
			target = "/" + folder + target
		}
		id, kind := text.XMLValue(tag, "Id"), path.Base(text.XMLValue(tag, "Type"))
		b.parts[id], b.parts[kind] = path.Clean(target)[1:], path.Clean(target)[1:]
		return b.hold(id + kind + target)
	})
}

func (b *Book) describe(tag xml.StartElement) error {
	isSet := func(name string) bool { return slices.Contains([]string{"1", "true"}, text.XMLValue(tag, name)) }
	switch tag.Name.Local {
	case "workbookPr":
		b.from1904 = b.from1904 || isSet("date1904")
	case "calcPr":
		b.uncalculated = isSet("fullCalcOnLoad")
	case "sheet":
		name, state := text.XMLValue(tag, "name"), text.XMLValue(tag, "state")
		visible := state == "" || state == "visible"
		b.sheets = append(b.sheets, sheet{name: name, id: text.XMLValue(tag, "id"), visible: visible})
		return b.hold(name)
	}
	return nil
}

// optional returns the name of the part of a type, or "" if the workbook has none.
func (b *Book) optional(kind string) string {
	if name := cmp.Or(b.parts[kind], path.Join(path.Dir(b.main), kind+".xml")); b.has(name) {
		return name
	}
	return ""
}

func (b *Book) readShared() error {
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
