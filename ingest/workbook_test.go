package ingest

import (
	"fmt"
	"strings"
	"testing"
)

// workbookOf takes sheets whose rows are parted by ";" and cells by "|". They are named Sheet1 and so on.
func workbookOf(t *testing.T, sheets ...string) string {
	const begin, end = `<c t="inlineStr"><is><t>`, "</t></is></c>"
	cells := strings.NewReplacer("|", end+begin, ";", end+"</row><row>"+begin)
	var names, targets string
	var parts []string
	for i, rows := range sheets {
		names += fmt.Sprintf(`<sheet name="Sheet%d" r:id="r%[1]d"/>`, i+1)
		targets += fmt.Sprintf(`<Relationship Id="r%d" Target="/xl/%[1]d.xml"/>`, i+1)
		parts = append(parts, fmt.Sprintf("xl/%d.xml", i+1),
			"<worksheet><sheetData><row>"+begin+cells.Replace(rows)+end+"</row></sheetData></worksheet>")
	}
	return zipOf(t, append(parts, "xl/workbook.xml", "<workbook><sheets>"+names+"</sheets></workbook>",
		"xl/_rels/workbook.xml.rels", "<Relationships>"+targets+"</Relationships>")...)
}

func TestChoosingASheet(t *testing.T) {
	file := workbookOf(t, ";|from|to|score;|145647315578475|2|0.7;;|2|3|0.699",
		`id|x, y|"z";145647315578475|1|1;2|1|0;3|1`)
	both := func(edges Format, itemSheet string) Options {
		return Options{EdgeFormat: edges, ItemFormat: Format{Sheet: itemSheet}}
	}
	const items = ` / 2:x, y 3:x, y 145647315578475:"z"+x, y`
	runTrials(t, map[string]trial{
		"by name and number": {
			edges: file, items: file, opts: both(Format{Sheet: "1", Where: []string{"score>=0.7"}}, "sheet2"),
			want: "2-145647315578475" + items,
		},
		"the first unasked": {
			edges: file, items: file, opts: both(Format{}, "2"),
			want: "2-3 2-145647315578475" + items, says: says("--edges-sheet"),
		},
		"no such sheet": {edges: file, items: file, opts: both(Format{}, "3"), says: says("--items-sheet", `"Sheet2"`)},
		"no workbook":   {edges: letterEdges, items: letterItems, opts: both(Format{}, "2"), says: says("--items-sheet")},
	})
}

func TestSheetsAsPeopleMakeThem(t *testing.T) {
	const items = "vertex|item;a|x;b|x;b|y;c|y"
	lists := workbookOf(t, "vertex|items;a|x;b|x\ny;c|y")
	runTrials(t, map[string]trial{
		"hashtags": {
			edges: workbookOf(t, "source|target;a|#b;#b|c"), items: workbookOf(t, "vertex|item;a|x;#b|x;c|x"),
			want: "#b-a #b-c / #b:x a:x c:x",
		},
		"one column": {
			edges: "0,1\n1,2\n", items: workbookOf(t, "celltype;B cell;B cell;T helper"),
			opts: Options{ItemsFirstVertex: new(0), ItemFormat: Format{Columns: []string{"celltype"}}},
			want: "0-1 1-2 / 0:B cell 1:B cell 2:T helper", says: says("is read as one name"),
		},
		"pasted text": {edges: workbookOf(t, "a b;b c"), items: workbookOf(t, "vertex,item;a,x;b,x;b,y;c,y"), want: abc},
		"a second header row": {
			edges: workbookOf(t, "||Look||Counts;Vertex 1|Vertex 2|Color|Label|ID;a|b|||3;b|c|||4"), items: abcItems, want: abc,
		},
		"an error for a vertex": {
			edges: abcEdges, items: workbookOf(t, items+";#N/A|y"), want: abc, says: says("1 of the 5 rows"),
		},
		"errors for items": {
			edges: abcEdges, items: workbookOf(t, items+";a|#REF!;c|#REF!"),
			want: "a-b b-c / a:#REF!+x b:x+y c:#REF!+y", says: says("--items-missing '#REF!'"),
		},
		"an error in a matrix": {
			edges: abcEdges, items: workbookOf(t, "gene|x|y;a|2|0;b|#DIV/0!|2"), opts: Options{ItemsAbove: new(1.0)},
			says: says("line 3", "--items-missing '#DIV/0!'"),
		},
		"lines in a cell":  {edges: abcEdges, items: lists, says: says("line 3", "--list-separator newline")},
		"lines for a list": {edges: abcEdges, items: lists, opts: Options{ListSeparator: "newline"}, want: abc},
	})
}
