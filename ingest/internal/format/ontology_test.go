package format

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/cooma/cooma/ingest/internal/source"
	"github.com/cooma/cooma/ingest/internal/text"
)

func FuzzCatalogues(f *testing.F) {
	f.Add("format-version: 1.2\n[Term]\nid: GO:1\nalt_id: GO:2\nname: a\\W\"b\" {x=1} ! c\n[Typedef]\nid: t\n")
	f.Add("!gaf-version: 2.2\nSGD\tS1\t\"A\tB\"\t\tGO:0000001\n")
	f.Fuzz(func(t *testing.T, content string) {
		s := text.NewSource("file", text.ItemRole, "")
		defer s.Close()
		open := func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(content)), nil }
		if source.Open(context.Background(), s, open, "file") != nil || Tabulate(s) != nil || s.Typed == nil {
			return
		}
		lines := text.LineReader{Text: s.Text}
		for l, ok := lines.Next(); ok; l, ok = lines.Next() {
			if cells := (text.Cells{Rest: l.Text, Separator: '\t'}); len(cells.Take(text.MaxColumns)) > len(s.Typed.Columns) || lines.Comments > 0 {
				t.Errorf("%q is no row of %d columns", l.Text, len(s.Typed.Columns))
			}
		}
	})
}
