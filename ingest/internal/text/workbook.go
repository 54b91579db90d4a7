package text

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// openZip opens a workbook's sheet, or the one file of a zip archive.
func (s *Source) openZip(raw io.Reader) (io.ReadCloser, error) {
	data, err := io.ReadAll(io.LimitReader(raw, maxZipBytes+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > maxZipBytes {
		return nil, ErrorAt(0, "the zip archive or workbook is over the limit of %d GiB: unzip it, or %s", maxZipBytes>>30, SaveAsCSV)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, ErrorAt(0, "the zip archive or workbook is cut off or damaged (%v): fetch it again, or %s", err, SaveAsCSV)
	}
	var files []*zip.File
	var names []string
	for _, f := range archive.File {
		if !f.FileInfo().IsDir() && !strings.HasPrefix(f.Name, "__MACOSX/") {
			files, names = append(files, f), append(names, f.Name)
		}
	}
	switch {
	case slices.Contains(names, "xl/workbook.xml"):
		return s.openWorkbook(data)
	case slices.Contains(names, "mimetype") || slices.Contains(names, "[Content_Types].xml"):
		return nil, ErrorAt(0, "of office documents only .xlsx is read: save it as that, or %s", SaveAsCSV)
	case s.Sheet != "":
		return nil, s.noWorkbook()
	case len(files) != 1:
		return nil, ErrorAt(0, "the zip archive holds %d files (%s): unzip it, and name one", len(files), Several(names, 5))
	}
	s.Compression, s.inner = "zip", names[0]
	return files[0].Open()
}

func (s *Source) noWorkbook() error {
	return ErrorAt(0, "this is no .xlsx workbook: drop %s-sheet", s.Role)
}

// openWorkbook returns a sheet as tab-separated text, a line a row, so that all that holds for tables holds for it.
func (s *Source) openWorkbook(data []byte) (io.ReadCloser, error) {
	// A cell's value is read, not its display, which may round a score or shorten an id to 1.4E+14.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true})
	if err != nil {
		return nil, err
	}
	if err := s.chooseSheet(book); err != nil {
		return nil, errors.Join(err, book.Close())
	}
	s.Encoding = utf8Name
	r, w := io.Pipe()
	go func(sheet string) { w.CloseWithError(cmp.Or(writeSheet(w, book, sheet), book.Close())) }(s.Sheet)
	return r, nil
}

func (s *Source) chooseSheet(book *excelize.File) error {
	sheets := book.GetSheetList()
	if s.Sheet != "" {
		at := slices.IndexFunc(sheets, func(name string) bool { return strings.EqualFold(name, s.Sheet) })
		if number, err := strconv.Atoi(s.Sheet); at < 0 && err == nil && number <= len(sheets) {
			at = number - 1
		}
		if at < 0 {
			return ErrorAt(0, "no sheet is %s: give %s-sheet one of %s, or its number from 1", Excerpt(s.Sheet), s.Role, Several(sheets, 20))
		}
		s.Sheet = sheets[at]
		return nil
	}
	filled := slices.DeleteFunc(sheets, func(name string) bool {
		visible, _ := book.GetSheetVisible(name) // the name is the book's own
		return !visible || !hasRows(book, name)
	})
	if len(filled) == 0 {
		return ErrorAt(0, "no visible sheet of the workbook holds anything: check the file, or name a sheet with %s-sheet", s.Role)
	}
	if s.Sheet = filled[0]; len(filled) > 1 {
		s.Warn(fmt.Sprintf("of its sheets %s, the first is read; to pick another, use %s-sheet", Several(filled, 20), s.Role))
	}
	return nil
}

func hasRows(book *excelize.File, sheet string) bool {
	rows, err := book.Rows(sheet)
	if err != nil {
		return false
	}
	defer func() { _ = rows.Close() }()
	return rows.Next()
}

func writeSheet(w io.Writer, book *excelize.File, sheet string) error {
	rows, err := book.Rows(sheet)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	for err == nil && rows.Next() {
		var cells []string
		if cells, err = rows.Columns(excelize.Options{RawCellValue: true}); err != nil {
			break
		}
		for i, cell := range cells {
			if strings.ContainsAny(cell, "\t\r\n") || strings.HasPrefix(Trim(cell), `"`) {
				cells[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
		}
		_, err = out.WriteString(strings.Join(cells, "\t") + "\n")
	}
	return cmp.Or(err, rows.Error(), rows.Close(), out.Flush())
}
