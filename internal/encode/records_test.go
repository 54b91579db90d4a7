package encode

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"
	"pgregory.net/rapid"

	"github.com/cooma/cooma/kv"
)

func record(t *testing.T, f Format, width int, columns []string, cells ...Cell) string {
	t.Helper()
	var out strings.Builder
	records := NewRecords(&out, f, columns, width)
	if err := errors.Join(records.Write(cells...), records.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestEveryKindOfCell(t *testing.T) {
	columns := []string{"item", "n", "score", "via", "groups"}
	cells := []Cell{Text("a b"), Int(3), Float(0.0625), List([]string{"x,y", "z"}), Lists([][]string{{"p", "q"}, {"r"}})}
	for f, want := range map[Format]string{
		JSONL: `{"item":"a b","n":3,"score":0.0625,"via":["x,y","z"],"groups":[["p","q"],["r"]]}` + "\n",
		TSV:   "item\tn\tscore\tvia\tgroups\n\"a b\"\t3\t0.0625\t" + `"[""x,y"",""z""]"` + "\t" + `"[[""p"",""q""],[""r""]]"` + "\n",
		Table: "ITEM  N  SCORE  VIA       GROUPS\n" + `a b   3  0.062  "x,y", z  {p, q}, {r}` + "\n",
	} {
		if got := record(t, f, 0, columns, cells...); got != want {
			t.Errorf("%s:\n%swant\n%s", f, got, want)
		}
	}
}

func TestCSVTextIsNeverAFormula(t *testing.T) {
	for name, want := range map[string]string{
		"=1+1": "'=1+1", "+1": "'+1", "@x": "'@x", "-1+2": "'-1+2", "\t=1": "\"'\t'=1\"",
		"-1.5": "-1.5", "a=1": "a=1", "": `""`, "a\nb": "\"a\nb\"", "\x1b[2J": `\x1b[2J`,
	} {
		if got := record(t, CSV, 0, []string{"name"}, Text(name)); got != "name\n"+want+"\n" {
			t.Errorf("%q became %q, want %q", name, got, want)
		}
	}
}

func TestRecordsRefuseWhatTheyCannotWrite(t *testing.T) {
	if NewRecords(io.Discard, SVG, nil, 0).Close() == nil {
		t.Error("records were written as SVG")
	}
	if NewRecords(io.Discard, CSV, []string{"a", "b"}, 0).Write(Int(1)) == nil {
		t.Error("a short row was written")
	}
}

func TestTableSaysHowManyNamesItCuts(t *testing.T) {
	got := record(t, Table, 24, []string{"n", "names"}, Int(100), List(numbered("v", 100)))
	if want := "  N  NAMES\n100  v1, v2, v3 (+97)\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestTableFitsTheTerminal(t *testing.T) {
	names := rapid.SliceOfN(rapid.OneOf(rapid.StringMatching(`[a-z東京 ,]{0,40}`), rapid.SampledFrom(awkwardNames)), 0, 30)
	connector := rapid.Custom(func(t *rapid.T) kv.Connector {
		return kv.Connector{Vertices: names.Draw(t, "vertices"), Items: names.Draw(t, "items")}
	})
	rapid.Check(t, func(t *rapid.T) {
		width, rows := rapid.IntRange(1, 200).Draw(t, "width"), rapid.SliceOfN(connector, 0, 5).Draw(t, "rows")
		table := exported(t, Table, nil, width, rows...)
		if lines := strings.Count(table, "\n"); lines != len(rows)+1 {
			t.Fatalf("%d lines for %d rows", lines, len(rows))
		}
		for line := range strings.SplitSeq(table, "\n") {
			if runewidth.StringWidth(line) > width {
				t.Fatalf("%q is wider than %d", line, width)
			}
		}
	})
}

func TestPrintable(t *testing.T) {
	for name, want := range map[string]string{
		"Música/東京 <b>": "Música/東京 <b>", "\x1b[0m": `\x1b[0m`, "a\r\nb": `a\r\nb`, "\xff": `\xff`, "\u009b\u202e": `\u009b\u202e`,
	} {
		if got := Printable(name); got != want {
			t.Errorf("Printable(%q) = %q, want %q", name, got, want)
		}
	}
}
