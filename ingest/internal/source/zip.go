package source

import (
	"archive/zip"
	"io"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/ingest/internal/workbook"
)

// openZip opens a workbook's sheet, or the one file of a zip archive.
func openZip(s *text.Source, content io.Reader) error {
	stored, err := s.Stored(content)
	if err != nil {
		return err
	}
	archive, err := zip.NewReader(stored, stored.Size())
	if err != nil {
		return damagedZip(err)
	}
	var files []*zip.File
	var names []string
	for _, f := range archive.File {
		if !f.FileInfo().IsDir() && !strings.HasPrefix(f.Name, "__MACOSX/") {
			files, names = append(files, f), append(names, f.Name)
		}
	}
	book, err := workbook.In(s, files)
	switch {
	case err != nil:
		return err
	case book != nil:
		return book.Open()
	case slices.Contains(names, "mimetype") || slices.Contains(names, "[Content_Types].xml"):
		return text.Errorf(0, "unsupported-format", "of office documents only .xlsx is read: save it as that, or %s",
			text.SaveAsCSV)
	case len(names) > 0 && strings.HasSuffix(names[0], ".npy"):
		return text.Errorf(0, "unsupported-format",
			"this is an archive of NumPy arrays (.npz): load the one that you need, and %s", text.SaveArray)
	case s.Sheet != "":
		return noWorkbook(s)
	case len(files) != 1:
		return text.Errorf(0, "several-files",
			"the zip archive holds %d files (%s): unzip it, and name one", len(files), text.Several(names, 5))
	}
	inner, err := files[0].Open()
	if err != nil {
		return damagedZip(err)
	}
	s.Compression, s.Inner = "zip", names[0]
	return openContent(s, s.Ahead(inner))
}

func damagedZip(err error) error {
	return text.Errorf(0, "damaged-archive",
		"the zip archive or workbook is cut off or damaged (%v): fetch it again, or %s", err, text.SaveAsCSV)
}
