package ingest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cooma/cooma/internal/memory"
)

func TestAGraphThatCannotFitIsRefusedEarly(t *testing.T) {
	var edges strings.Builder
	for v := range 1000 {
		fmt.Fprintf(&edges, "%d,%d\n", v, v+1)
	}
	opts := Options{Edges: filepath.Join(t.TempDir(), "edges"), Items: filepath.Join(t.TempDir(), "items")}
	if err := errors.Join(os.WriteFile(opts.Edges, []byte(strings.Repeat(edges.String(), 4000)), 0o600), os.WriteFile(opts.Items, []byte(numberItems), 0o600)); err != nil {
		t.Fatal(err)
	}
	var last Progress
	opts.Progress = func(p Progress) { last = p }
	memory.SetLimit(&memory.Limit{Bytes: memory.Size{Edges: 400_000}.ToRead()})
	defer memory.SetLimit(nil)

	_, _, err := Read(t.Context(), opts)
	if _, ok := errors.AsType[*memory.ShortError](err); !ok || last.Stage != "reading edges" || 2*last.Done > last.Total {
		t.Errorf("got %v at %+v", err, last)
	}
}
