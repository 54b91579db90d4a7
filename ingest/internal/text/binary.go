package text

import "strings"

// SaveAsCSV is the remedy for a spreadsheet that is not read.
const SaveAsCSV = "save the sheet as CSV (File > Save As > CSV UTF-8)"

// binaryFormats are files that people pass by mistake.
var binaryFormats = []struct {
	offset         int
	magic, message string
}{
	{0, "PK\x03\x04", "this is a workbook or a zip archive within an archive: unpack it once"},
	{0, "\xd0\xcf\x11\xe0", "this is an Excel workbook (.xls), or one with a password: save it as .xlsx, or " + SaveAsCSV},
	{0, "\xfd7zXZ", "xz is not read: unpack it, or pipe it from xzcat"},
	{0, "\x1f\x8b", "this file is compressed twice: unpack it once"},
	{0, "%PDF-", "this is a PDF document: export the table as CSV"},
	{257, "ustar\x00", "this is a tar archive: unpack it"},
	{257, "ustar  \x00", "this is a tar archive: unpack it"},
}

func refuseBinary(start string) error {
	for _, format := range binaryFormats {
		if strings.HasPrefix(start[min(format.offset, len(start)):], format.magic) {
			return ErrorAt(0, "%s", format.message)
		}
	}
	return nil
}
