package encode

import (
	"encoding/csv"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func delimitedRow(t rapid.TB, f Format, cells ...Cell) string {
	var out strings.Builder
	records := NewRecords(&out, f, make([]string, len(cells)), 0)
	if err := records.Write(cells...); err != nil || records.Close() != nil {
		t.Fatal(err)
	}
	_, row, _ := strings.Cut(out.String(), "\n")
	return row
}

func TestNoPieceIsAFormulaWhateverTheSeparator(t *testing.T) {
	name := rapid.StringOfN(rapid.RuneFrom([]rune("=+-@;;;,,\t\n\" 1k\\")), 0, 8, -1)
	rapid.Check(t, func(t *rapid.T) {
		names := rapid.SliceOfN(name, 1, 4).Draw(t, "names")
		for f, own := range map[Format]rune{CSV: ',', TSV: '\t'} {
			row := delimitedRow(t, f, Int(1), List(names), Text(names[0]), Int(2))
			for _, separator := range strings.Trim(";\t,", map[Format]string{CSV: ","}[f]) {
				for _, piece := range strings.FieldsFunc(row, func(r rune) bool { return r == separator || r == '\n' }) {
					wholeName := separator == ',' && strings.HasPrefix(piece, `""`) && strings.Contains(strings.TrimLeft(piece, `"`), `""`)
					if piece = strings.TrimLeft(piece, `" `); looksLikeFormula(piece) && !wholeName && separator != own {
						t.Fatalf("%q cut at %q has %q", row, separator, piece)
					}
				}
			}
			reader := csv.NewReader(strings.NewReader(row))
			reader.Comma = own
			var back []string
			if cells, err := reader.Read(); err != nil || json.Unmarshal([]byte(cells[1]), &back) != nil || !slices.Equal(back, names) {
				t.Fatalf("%q came back from %q as %q (%v)", names, row, back, err)
			}
		}
	})
}

func TestOnlyDangerousNamesAreEscaped(t *testing.T) {
	safe := List([]string{"a;b", "HLA-A", "=x", "k;-1;z", "C++"})
	for _, test := range []struct {
		format Format
		cell   Cell
		want   string
	}{
		{CSV, safe, `"[""a;b"",""HLA-A"",""=x"",""k;-1;z"",""C++""]"`},
		{TSV, safe, `"[""a;b"",""HLA-A"",""=x"",""k;-1;z"",""C++""]"`},
		{CSV, List([]string{"k;=1+1;z", "k,=1"}), `"[""k;\u003d1+1;z"",""k,=1""]"`},
		{TSV, List([]string{"k,=1", "=1,z"}), `"[""k,\u003d1"",""\u003d1,z""]"`},
		{CSV, Text("k; =1\t@z"), "\"k; '=1\t'@z\""},
		{TSV, Text("k\t=1"), "\"k\t'=1\""},
	} {
		if got := delimitedRow(t, test.format, test.cell); got != test.want+"\n" {
			t.Errorf("%s: got %swant %s", test.format, got, test.want)
		}
	}
}
