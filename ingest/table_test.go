package ingest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestReadTable(t *testing.T) {
	known := func(name string) bool { return name == "a" || name == "b" }
	for name, c := range map[string]struct {
		content string
		opts    TableOptions
		want    string
	}{
		"no header":        {"a\tAnn Lee\n\nb\n", TableOptions{Known: known}, "1[][a|Ann Lee] 3[][b|]"},
		"expected heading": {"Title\ncase;who\n1;a\n", TableOptions{Headings: []string{"case"}}, "3[case|who][1|a]"},
		"comment":          {"#id\tlabel\na\tx\n", TableOptions{Format: Format{Header: WithHeader}}, "2[id|label][a|x]"},
		"columns":          {"id,n,page\na,7,\"x, y\"\n", TableOptions{Format: Format{Columns: []string{"page", "1"}}}, "2[page|id][x, y|a]"},
	} {
		t.Run(name, func(t *testing.T) {
			var got []string
			c.opts.Path, c.opts.Flag = writeFile(t, "table", c.content), "--samples"
			_, err := ReadTable(t.Context(), c.opts, func(line int, headings, cells []string) error {
				got = append(got, fmt.Sprintf("%d[%s][%s]", line, strings.Join(headings, "|"), strings.Join(cells, "|")))
				return nil
			})
			if err != nil || strings.Join(got, " ") != c.want {
				t.Errorf("got %q, %v", got, err)
			}
		})
	}
}

func TestReadTableNamesPlaceAndFlag(t *testing.T) {
	refusal := errors.New("no such sample")
	opts := TableOptions{Path: writeFile(t, "samples.csv", "item,case\na,1\n"), Flag: "--samples"}
	refuse := func(int, []string, []string) error { return refusal }
	_, err := ReadTable(t.Context(), opts, refuse)
	if expectError(t, err, "samples.csv: line 2: no such sample"); !errors.Is(err, refusal) {
		t.Errorf("%v does not wrap the row's error", err)
	}
	opts.Format.Columns = []string{"item", "stratum"}
	_, err = ReadTable(t.Context(), opts, refuse)
	expectError(t, err, "--samples-columns", `"case"`)
}

func TestReadTableTellsWhichColumnsJoin(t *testing.T) {
	var got string
	opts := TableOptions{
		Path: "table", Reader: strings.NewReader("label,id\nAsh,a\nElm,b\n"),
		Known:  func(name string) bool { return name == "a" || name == "b" },
		Joined: func(headings []string, columns []int) error { got = fmt.Sprint(headings, columns); return nil },
	}
	_, err := ReadTable(t.Context(), opts, func(int, []string, []string) error { return nil })
	if err != nil || got != "[label id] [1]" {
		t.Errorf("got %s, %v", got, err)
	}
}
