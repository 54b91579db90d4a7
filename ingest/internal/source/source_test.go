package source

import (
	"context"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

func open(t *testing.T, name, content string) (*text.Source, error) {
	s := text.NewSource(name, text.EdgeRole, "")
	t.Cleanup(s.Close)
	return s, Open(context.Background(), s,
		func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(content)), nil }, name)
}

// dump returns a file's rows with | between their cells, then its warnings. A typed table's headings
// come first, and that of a list ends in [].
func dump(t *testing.T, name, content string) (string, error) {
	s, err := open(t, name, content)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	if s.Typed != nil {
		var headings []string
		for _, c := range s.Typed.Columns {
			headings = append(headings, c.Heading+map[bool]string{true: "[]"}[c.List])
		}
		out.WriteString(strings.Join(headings, "|") + "\n")
	}
	lines, last := text.LineReader{Text: s.Text}, 0
	for l, ok := lines.Next(); ok && l.Number < 1<<17; l, ok = lines.Next() {
		cells := l.Values
		if cells == nil {
			cells = []string{l.Text}
		}
		out.WriteString(strings.Repeat("\n", l.Number-last-1) + strings.Join(cells, "|") + "\n")
		last = l.Number
	}
	for _, d := range s.Diagnostics {
		out.WriteString(d.Message().ForCommand())
	}
	return out.String(), s.Locate(lines.Err)
}

// outcome is a file and its dump, or a part of its refusal.
type outcome struct{ content, want, refusal string }

func expect(t *testing.T, outcomes map[string]outcome) {
	t.Helper()
	for name, c := range outcomes {
		t.Run(name, func(t *testing.T) {
			got, err := dump(t, name, c.content)
			switch {
			case c.refusal != "" && (err == nil || !strings.Contains(err.Error(), c.refusal)):
				t.Errorf("got %v, want a refusal with %q", err, c.refusal)
			case c.refusal == "" && (err != nil || got != c.want):
				t.Errorf("got %v and\n%s\nwant\n%s", err, got, c.want)
			}
		})
	}
}

// checkAny asserts what holds of any file: a printable refusal, or text whose rows fit its columns.
func checkAny(t *testing.T, name, content string) {
	s, err := open(t, name, content)
	if err == nil {
		lines := text.LineReader{Text: s.Text}
		for l, ok := lines.Next(); ok && s.Typed != nil && l.Number < 10000; l, ok = lines.Next() {
			if len(l.Values) != len(s.Typed.Columns) || !utf8.ValidString(strings.Join(l.Values, "")) ||
				lines.Comments > 0 {
				t.Fatalf("%q is no row of %d columns", l.Text, len(s.Typed.Columns))
			}
		}
		err = lines.Err
	}
	if err != nil && diagnostic.Printable(err.Error()) != err.Error() {
		t.Errorf("the message %q is not printable", err)
	}
}

func TestFilesThatAreNamedInTheirRefusals(t *testing.T) {
	expect(t, map[string]outcome{
		"arrow": {content: "ARROW1\x00\x00\xff\xff\xff\xff",
			refusal: "Arrow or Feather file: save the table as Parquet"},
		"stream": {content: "\xff\xff\xff\xff\x78\x00\x00\x00", refusal: "Arrow stream"},
		"npy":    {content: "\x93NUMPY\x01\x00", refusal: "numpy.savetxt"},
		"npz":    {content: zipOf(t, map[string]string{"edges.npy": "\x93NUMPY"}), refusal: ".npz"},
		"a gene": {content: "PAR1\tPAR2\n", want: "PAR1\tPAR2\n"},
	})
}

func TestRecords(t *testing.T) {
	expect(t, map[string]outcome{
		"lines": {
			content: `{"u": 1.0, "tags": ["a,b", 2, null], "w": 0.50}` + "\r\n" + `{"tags": "c", "u": "#\u00e9\n!", ` +
				`"more": {"ok": true}}`,
			want: "u|tags[]|w|more.ok\n" + `1|["a,b","2"]|0.5|` + "\n" + `#é\n!|["c"]||true` + "\n",
		},
		"a list": {
			content: "[\n {\"u\": 1, \"t\": [{\"n\": \"x\"}, {\"n\": \"y\"}]},\n {\"u\": 2}\n]",
			want:    "u|t.n[]\n1|[\"x\",\"y\"]\n2|\n",
		},
		"one.jsonl":    {content: `{"u":1,"v":2}`, want: "u|v\n1|2\n"},
		"lists.jsonl":  {content: `{"a":["x"]}`, want: `{"a":["x"]}` + "\n"},
		"a cut list":   {content: `[{"u":1},{"u":2}`, refusal: "row 3: the JSON is cut off"},
		"a cut line":   {content: "{\"u\":1}\n{\"u\":", refusal: "cut off"},
		"two lists":    {content: `[{"u":1}][{"u":2}]`, refusal: "more follows"},
		"no object":    {content: `[{"u":1},[2]]`, refusal: "no record"},
		"keys as data": {content: "{\"a\":[1]}\n{\"b\":[2]}", refusal: "no key in common"},
		"a late list":  {content: strings.Repeat(`{"u":1}`, 1<<16) + `{"u":[1,2]}`, refusal: "several values"},
	})
	if got, _ := dump(t, "late", strings.Repeat(`{"u":1}`, 1<<16)+`{"u":1,"v":2}`); !strings.Contains(got,
		`"v" in record 65537`) {
		t.Error("a late key is dropped in silence")
	}
}

func FuzzRecords(f *testing.F) {
	f.Add(`{"u": 1.0, "tags": ["a\"", 2, null, [3]]}` + "\n" + `{"u": "\t#", "m": {"ok": true}}`)
	f.Add(`[{"u": -1e5, "t": [{"n": "x"}]}, {}]`)
	f.Fuzz(func(t *testing.T, content string) { checkAny(t, "any.jsonl", content) })
}
