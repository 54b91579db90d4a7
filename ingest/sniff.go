package ingest

import (
	"regexp"
	"strings"
)

const saveAsCSV = "save the sheet as CSV (File > Save As > CSV UTF-8)"

// binaryFormats are files that people pass by mistake.
var binaryFormats = []struct {
	offset         int
	magic, message string
}{
	{0, "PK\x03\x04", "this is a workbook (.xlsx, .ods) or a zip archive: " + saveAsCSV + ", or unzip it"},
	{0, "\xd0\xcf\x11\xe0", "this is an Excel workbook (.xls): " + saveAsCSV},
	{0, "\xfd7zXZ", "xz is not read: unpack it, or pipe it from xzcat"},
	{0, "\x1f\x8b", "this file is compressed twice: unpack it once"},
	{0, "%PDF-", "this is a PDF document: export the table as CSV"},
	{257, "ustar\x00", "this is a tar archive: unpack it"},
	{257, "ustar  \x00", "this is a tar archive: unpack it"},
}

func refuseBinary(start string) error {
	for _, format := range binaryFormats {
		if strings.HasPrefix(start[min(format.offset, len(start)):], format.magic) {
			return errorAt(0, "%s", format.message)
		}
	}
	return nil
}

var (
	jsonStart = regexp.MustCompile(`^(\{\s*(["}]|'[^']*':|\d+:|$)|\[\s*[\[{\]"])`)
	xmlStart  = regexp.MustCompile(`^<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|gexf|html)`)
	// These would otherwise pass for rows of words.
	otherGraphStart = regexp.MustCompile(`^(?i:\*(vertices|network)\s|(creator [^\n]*\s+(version [^\n]*\s+)?)?graph\s*\[|(strict\s+)?(di)?graph(\s+\S+)?\s*\{|nodedef>)`)
)

// sniffLayout sets the report's layout, or leaves it empty for a table that detection has yet to study.
func (s *source) sniffLayout() error {
	if s.report.Layout = s.forced.Layout; s.report.Layout != "" {
		return nil
	}
	start := strings.TrimSpace(s.text.rest)
	start = start[:min(len(start), 1024)]
	switch {
	case strings.HasPrefix(strings.ToLower(start), "%%matrixmarket"):
		s.report.Layout = MatrixMarket
	case jsonStart.MatchString(start) && s.role == edgeRole:
		return errorAt(0, "this is JSON, which is read for items only: are --edges and --items swapped?")
	case jsonStart.MatchString(start):
		s.report.Layout = JSON
	case xmlStart.MatchString(start) && s.role == itemRole:
		return errorAt(0, "this is XML: pass GraphML as --edges, and leave out --items")
	case xmlStart.MatchString(start):
		s.report.Layout = GraphML
	case otherGraphStart.MatchString(start):
		return errorAt(0, "Pajek, GML, GDF and DOT files are not read: export GraphML or an edge list")
	}
	return nil
}

func (s *source) isTable() bool {
	return s.report.Layout != JSON && s.report.Layout != GraphML && s.report.Layout != MatrixMarket
}
