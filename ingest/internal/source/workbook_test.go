package source

import (
	"archive/zip"
	"fmt"
	"io"
	"maps"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/cooma/cooma/ingest/internal/text"
)

func zipOf(t *testing.T, files map[string]string) string {
	var zipped strings.Builder
	w := zip.NewWriter(&zipped)
	for name, content := range files {
		entry, err := w.CreateHeader(&zip.FileHeader{Name: name})
		if err == nil {
			_, err = io.WriteString(entry, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return zipped.String()
}

const (
	someStrings = `<sst><si><t>a</t></si><si><r><t>b</t></r> <r><t>_x0021_</t></r><rPh><t>guide</t></rPh></si></sst>`
	someStyles  = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d\-mmm"/><numFmt numFmtId="165" ` +
		`formatCode="[Red]0.0&quot; days&quot;"/></numFmts>
		<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="22"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`
	someRows = `<row r="2"><c r="B2" t="s"><v>0</v></c><c t="s"><v>1</v></c><c r="E2" ` +
		`t="inlineStr"><is><t>"c"</t></is></c></row>
		<row><c t="b"><v>0</v></c><c s="1"><v>45171.5</v></c><c s="2"><v>45171</v></c><c s="3"><v>45171</v></c><c s="1"><v>0.25</v></c></row>
		<row><c><f>1+1</f><v>2</v></c><c t="str"><f>""</f><v></v></c><c t="d"><v>2023-09-02T00:00:00</v></c></row>`
)

func sheetOf(rows string) string { return "<worksheet><sheetData>" + rows + "</sheetData></worksheet>" }

func bookOf(t *testing.T, sheet string, others map[string]string) string {
	files := map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="S" r:id="r"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="r" Target="worksheets/s.xml"/></Relationships>`,
		"xl/worksheets/s.xml":        sheet, "xl/sharedStrings.xml": someStrings, "xl/styles.xml": someStyles,
		"xl/theme/theme1.xml": "<not read",
	}
	maps.Copy(files, others)
	return zipOf(t, files)
}

func TestWorkbookCells(t *testing.T) {
	book := func(rows string) string { return bookOf(t, sheetOf(rows), nil) }
	with := func(setting, rows string) string {
		return bookOf(t, sheetOf(rows), map[string]string{"xl/workbook.xml": `<workbook>` + setting + `<sheets><sheet name="S" r:id="r"/></sheets></workbook>`})
	}
	expect(t, map[string]outcome{
		"all kinds": {
			content: book(someRows),
			want:    "\n|a|b!||\"c\"\nFALSE|2023-09-02 12:00:00|2023-09-02|45171|06:00:00\n2||2023-09-02\n",
		},
		"from 1904": {
			content: with(`<workbookPr date1904="1"/>`, `<row><c s="2"><v>1</v></c></row>`), want: "1904-01-02\n",
		},
		"no value": {content: book(`<row><c><f>1+1</f><v/></c></row>`), refusal: "formula with no stored value"},
		"a stand-in 0": {
			content: with(`<calcPr fullCalcOnLoad="1"/>`, `<row><c><f>1+1</f><v>0</v></c></row>`),
			refusal: "formula with no stored value",
		},
		"cut":        {content: bookOf(t, "<worksheet><sheetData>"+someRows, nil), refusal: "cut off or malformed"},
		"empty part": {content: bookOf(t, "", nil), refusal: "cut off or malformed"},
		"malformed":  {content: book(someRows + "&" + someRows), refusal: "cut off or malformed"},
		"altered":    {content: strings.Replace(book(someRows), "45171.5", "45171.6", 1), refusal: "checksum"},
		"cut strings": {
			content: bookOf(t, sheetOf(someRows), map[string]string{"xl/sharedStrings.xml": someStrings[:30]}),
			refusal: "sharedStrings",
		},
		"no such string": {content: book(`<row><c t="s"><v>2</v></c></row>`), refusal: "damaged"},
		"a far column":   {content: book(`<row><c r="ZZZZZZZZZZZZZZZ1"><v>2</v></c></row>`), refusal: "out of place"},
		"a far row":      {content: book(`<row r="2000000000"><c><v>2</v></c></row>`), refusal: "numbered"},
	})
}

func TestALongPipeLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	got, err := dump(t, "book", bookOf(t, sheetOf("<row><c><v>1</v></c></row>"),
		map[string]string{"xl/media/image1.bmp": strings.Repeat("x", 5<<20)}))
	if left, _ := os.ReadDir(folder); err != nil || got != "1\n" || len(left) > 0 {
		t.Errorf("got %q and %v, and left %v", got, err, left)
	}
}

func FuzzWorkbook(f *testing.F) {
	f.Add(someRows, someStrings, someStyles)
	f.Fuzz(func(t *testing.T, rows, shared, styles string) {
		content := bookOf(t, sheetOf(rows), map[string]string{"xl/sharedStrings.xml": shared, "xl/styles.xml": styles})
		if _, err := dump(t, "book", content); err != nil && strings.ContainsAny(err.Error(), "\x1b\n") {
			t.Errorf("the message %q is not printable", err)
		}
	})
}

// rowsOf takes rows that are parted by ";", and cells by "|".
func rowsOf(rows string) string {
	const begin, end = `<c t="inlineStr"><is><t>`, "</t></is></c>"
	return "<row>" + begin + strings.NewReplacer("|", end+begin, ";",
		end+"</row><row>"+begin).Replace(rows) + end + "</row>"
}

func TestWorkbookSpellings(t *testing.T) {
	book := func(rows string) string { return bookOf(t, sheetOf(rows), nil) }
	numbers := ""
	for _, stored := range strings.Fields("1.0 2.02E3 1.1000000000000001 1.0000000000000001E-5 -0.0 " +
		"12345678901234567890") {
		numbers += "<c><v>" + stored + "</v></c>"
	}
	elsewhere := zipOf(t, map[string]string{
		"_rels/.rels": `<Relationships><Relationship Id="r" Type="x/officeDocument" ` +
			`Target="/in/Book2.xml"/></Relationships>`,
		"in/book2.xml": `<workbook><sheets><sheet name="S" r:id="r"/></sheets></workbook>`,
		"in/_rels/book2.xml.rels": `<Relationships><Relationship Id="r" Target="../s.xml"/><Relationship Id="t" ` +
			`Type="x/sharedStrings" Target="t.xml"/></Relationships>`,
		"s.xml": sheetOf(`<row><c t="s"><v>0</v></c></row>`), "in/t.xml": someStrings,
	})
	expect(t, map[string]outcome{
		"numbers": {content: book("<row>" + numbers + "</row>"), want: "1|2020|1.1|1e-05|0|12345678901234567890\n"},
		"surrogate pairs": {
			content: book(rowsOf("_xD83D__xDE00_|_xd83d__xde21_|_xD83D_|_x005F_x0041_")),
			want:    "😀|😡|_xD83D_|_x0041_\n",
		},
		"no comments": {content: book(rowsOf(`# a remark;a|b;#c|d;% e;---|"f`)),
			want: "\na|b\n#c|d\n% e\n---|\"f\n"},
		"parts elsewhere": {content: elsewhere, want: "a\n"},
	})
}

func TestMergedCells(t *testing.T) {
	book := func(rows string, areas ...string) string {
		return bookOf(t, "<worksheet><sheetData>"+rowsOf(rows)+`</sheetData><mergeCells><mergeCell ref="`+
			strings.Join(areas, `"/><mergeCell ref="`)+`"/></mergeCells></worksheet>`, nil)
	}
	expect(t, map[string]outcome{
		"down": {content: book("v|i;a|x;|y;b|;|z", "A4:A5", "A2:A3", "B3:B4"),
			want: "v|i\na|x\na|y\nb|y\nb|z\n"},
		"across":       {content: book("v|x|y;a|1|", "B2:C2"), want: "v|x|y\na|1|1\n"},
		"a title":      {content: book("Table 1;v|i;a|x", "A1:B1"), want: "Table 1\nv|i\na|x\n"},
		"a caption":    {content: book("v|Tissue;|x|y;a|1|0", "A1:A2", "B1:C1"), want: "|Tissue\nv|x|y\na|1|0\n"},
		"out of place": {content: book("v|i", "B2:A1"), refusal: "out of place"},
	})
}

func TestTheSheetThatIsRead(t *testing.T) {
	book := func(first, rows string) string {
		return bookOf(t, sheetOf(rows), map[string]string{
			"xl/workbook.xml": `<workbook><sheets><sheet ` + first + ` r:id="r"/><sheet name="Data" ` +
				`r:id="d"/></sheets></workbook>`,
			"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="r" ` +
				`Target="worksheets/s.xml"/><Relationship Id="d" Target="d.xml"/></Relationships>`,
			"xl/d.xml": sheetOf(rowsOf("v|i")),
		})
	}
	const cover = "v|i\n%s: of its sheets %q, \"Data\", the first seems to be a cover, so \"Data\" is read; " +
		"to pick another, use --edges-sheet"
	expect(t, map[string]outcome{
		"empty":  {content: book(`name="S"`, ""), want: "v|i\n"},
		"hidden": {content: book(`name="S" state="hidden"`, rowsOf("a|b")), want: "v|i\n"},
		"named":  {content: book(`name="Read me"`, rowsOf("a|b")), want: fmt.Sprintf(cover, "named", "Read me")},
		"prose": {
			content: book(`name="S"`, rowsOf("Please cite us if you use this")),
			want:    fmt.Sprintf(cover, "prose", "S"),
		},
		"a table": {
			content: book(`name="S"`, rowsOf("a|b")),
			want: "a|b\na table: of its sheets \"S\", \"Data\", the first is read; to pick another, " +
				"use --edges-sheet",
		},
	})
}

func TestALongSharedTextIsNotCopiedForEachRow(t *testing.T) {
	const rows, length = 1000, 1 << 20
	content := bookOf(t, sheetOf(strings.Repeat(`<row><c><v>1</v></c><c t="s"><v>0</v></c></row>`, rows)),
		map[string]string{"xl/sharedStrings.xml": "<sst><si><t>" + strings.Repeat("x", length) + "</t></si></sst>"})
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	s, err := open(t, "book", content)
	if err != nil {
		t.Fatal(err)
	}
	lines, count := text.LineReader{Text: s.Text}, 0
	for l, ok := lines.Next(); ok && len(l.Values[1]) == length; l, ok = lines.Next() {
		count++
	}
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; count != rows || bytes > 50*length {
		t.Errorf("read %d rows, and allocated %d bytes", count, bytes)
	}
}
