package text

import "strings"

// The remedies for files that are not read.
const (
	SaveAsCSV = "save the sheet as CSV (File > Save As > CSV UTF-8)"
	SaveArray = `save it as text, with numpy.savetxt(path, array, fmt="%s", delimiter=","), ` +
		`or a sparse matrix with scipy.io.mmwrite`
	saveFrame = "save the table as Parquet or CSV, as with to_parquet in pandas or write.csv in R"
)

// binaryFormats are files that people pass by mistake.
var binaryFormats = []struct {
	offset         int
	magic, message string
}{
	{0, "PK\x03\x04", "this is a workbook or a zip archive within an archive: unpack it once"},
	{0, "\xd0\xcf\x11\xe0", "this is an Excel workbook (.xls), or one with a password: save it as .xlsx, " +
		"or " + SaveAsCSV},
	{0, "\xfd7zXZ", "xz is not read: unpack it, or pipe it from xzcat"},
	{0, "\x1f\x8b", "this file is compressed twice: unpack it once"},
	{0, "ARROW1\x00", "this is an Arrow or Feather file: " + saveFrame},
	{0, "FEA1\x00", "this is a Feather file: " + saveFrame},
	{0, "\xff\xff\xff\xff", "this seems to be an Arrow stream: " + saveFrame},
	{0, "\x93NUMPY", "this is a NumPy array (.npy): " + SaveArray},
	{0, "\x89HDF\r\n", "this is an HDF5 file: " + saveFrame},
	{0, "\x80\x04\x95", "this is a Python pickle: " + saveFrame},
	{0, "\x80\x05\x95", "this is a Python pickle: " + saveFrame},
	{0, "X\n\x00\x00\x00", "this is R's own format (.rds): " + saveFrame},
	{0, "SQLite format 3\x00", "this is an SQLite database: export the table, as with sqlite3 -csv -header"},
	{0, "%PDF-", "this is a PDF document: export the table as CSV"},
	{257, "ustar\x00", "this is a tar archive: unpack it"},
	{257, "ustar  \x00", "this is a tar archive: unpack it"},
}

func refuseBinary(start string) error {
	for _, format := range binaryFormats {
		if strings.HasPrefix(start[min(format.offset, len(start)):], format.magic) {
			return Errorf(0, "unsupported-format", "%s", format.message)
		}
	}
	return nil
}
