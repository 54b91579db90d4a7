package diagnostic

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"testing"
)

func TestEachFrontEndSpellsTheOptions(t *testing.T) {
	for _, c := range []struct {
		text          Text
		command, inGo string
	}{
		{Textf("add %s", Option("items-above").With(10)), "add --items-above 10", "add ItemsAbove=10"},
		{Textf("%s or %s", Option("edges").Of("layout"), Option("with-item")), "--edges-layout or --with-item", "EdgeFormat.Layout or WithItems"},
		{Option("items-columns").With([]string{"gene id", "2"}), "--items-columns 'gene id,2'", `ItemFormat.Columns={"gene id", "2"}`},
		{Textf("%.3q is 5%% of %[3]d, %[2]s", "--abc%s", Option("from"), 7), `"--a" is 5% of 7, --from`, `"--a" is 5% of 7, From`},
		{Join([]Text{Plain("100%"), Option("edges-strip").With("^n")}, "; "), "100%; --edges-strip '^n'", `100%; EdgesStrip="^n"`},
	} {
		if c.text.ForCommand() != c.command || c.text.String() != c.inGo {
			t.Errorf("got %s and %s, want %s and %s", c.text.ForCommand(), c.text, c.command, c.inGo)
		}
	}
}

func TestWrappingKeepsOptionsAndCauses(t *testing.T) {
	inner := Errorf("too-small", "%w: raise %s", fs.ErrInvalid, Option("memory")).At("a.csv", 3)
	for want, err := range map[string]error{
		"a.csv: line 3: invalid argument: raise --memory":              inner,
		"a.csv: line 3: invalid argument: raise --memory, then resume": fmt.Errorf("%w, then resume", inner),
		"shard 2: a.csv: line 3: invalid argument: raise --memory":     fmt.Errorf("shard 2: %w", inner),
		"merge: a.csv: line 3: invalid argument: raise --memory":       Errorf("too-small", "merge: %w", inner),
	} {
		if d := Of(err); d.Message().ForCommand() != want || d.Code != "too-small" || !errors.Is(d, fs.ErrInvalid) {
			t.Errorf("got %#v, want %s", d, want)
		}
	}
}

func TestJSON(t *testing.T) {
	got, err := json.Marshal(Warningf("sheet", "try %s", Option("items-sheet").With("B")).At("x.xlsx", 0))
	want := `{"severity":"warning","code":"sheet","file":"x.xlsx","line":0,"message":"try --items-sheet B",` +
		`"parts":[{"text":"try "},{"option":"items-sheet","values":["B"]}]}`
	if string(got) != want || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}
