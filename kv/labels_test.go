package kv_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// labelledVertices fill more than one block of the file.
const labelledVertices = 300

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func series(prefix string, count int) (labels []string) {
	for i := range count {
		labels = append(labels, fmt.Sprint(prefix, i))
	}
	return labels
}

func relabel(ctx context.Context, vertices, items []string) error {
	store, err := kv.Open(ctx, dir)
	if err != nil {
		return err
	}
	defer store.Close()
	return store.SetLabels(ctx, vertices, items)
}

// withLabels mines a path whose vertices are labelled old0.. and whose items thing0..
func withLabels(t *testing.T, files vfs.FS) context.Context {
	ctx := disk.With(t.Context(), files)
	must(t, mined(ctx, t, oracle.Path(labelledVertices, 2, func(v, item int) bool { return item == 0 || v < 2 }),
		checkpoint.Options{}).Close())
	must(t, relabel(ctx, series("old", labelledVertices), series("thing", 2)))
	return ctx
}

// generation returns what all labels of vertices begin with, after reading every label both ways.
func generation(ctx context.Context, store *kv.Store) (string, error) {
	rows, err := oracle.Collect(store.Query(ctx, kv.Filter{}))
	if err != nil {
		return "", err
	}
	prefix := strings.TrimSuffix(rows[0].VertexLabels[0], "0")
	if !slices.Equal(rows[0].VertexLabels, series(prefix, labelledVertices)) ||
		!slices.Equal(rows[1].ItemLabels, series("thing", 2)) {
		return "", fmt.Errorf("wrong labels: %v", rows)
	}
	found, err := oracle.Collect(store.Query(ctx, kv.Filter{Vertices: series(prefix, 8), Items: []string{"thing0"}}))
	if err == nil && !reflect.DeepEqual(found, rows[:1]) {
		err = fmt.Errorf("a lookup by labels gave %v", found)
	}
	return prefix, err
}

func generationOn(t *testing.T, files vfs.FS) string {
	t.Helper()
	ctx := disk.With(t.Context(), files)
	store, err := kv.Open(ctx, dir)
	must(t, err)
	defer store.Close()
	prefix, err := generation(ctx, store)
	must(t, err)
	return prefix
}

func TestALookupTakesANameOrALabel(t *testing.T) {
	ctx := tiny()
	store := mined(ctx, t, oracle.Exponential(6), checkpoint.Options{})
	defer store.Close()
	must(t, store.SetLabels(ctx, []string{"v1", "twin", "twin", "Cafe\u0301", "", "TWIN"}, nil))
	view, err := store.View()
	must(t, err)
	defer view.Close()
	for text, want := range map[string]string{
		"v1": "v1", "Café": "v3", "TWIN": "v5", "v4": "v4",
		"twin": `one of these names: "v1", "v2"`, "café": "did you mean \"Cafe\u0301\"", "": "has no vertex",
	} {
		number, err := view.Vertices.Resolve(text)
		if (err == nil && view.Vertices.Name(number) != want) ||
			(err != nil && (!errors.Is(err, kv.ErrFilter) || !strings.Contains(err.Error(), want))) {
			t.Errorf("%q: got %d and %v, want %s", text, number, err, want)
		}
	}
	for part, want := range map[string][]uint32{"WI": {1, 2, 5}, "v1": {0, 1}, "fé": {3}, "v": {0, 1, 2}, "x": nil,
		"CAFE": {3}} {
		if got, err := view.Vertices.Search(ctx, part, 3); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q is part of %v (%v), want %v", part, got, err, want)
		}
	}
	rows, err := oracle.Collect(store.Query(ctx, kv.Filter{Vertices: []string{"TWIN", "v4"}, MaxSize: 2}))
	if err != nil || !slices.Equal(rows[0].VertexLabels, []string{"v4", "TWIN"}) || rows[0].ItemLabels != nil {
		t.Errorf("got %+v, %v", rows, err)
	}
	if err := store.SetLabels(ctx, nil, []string{"too few"}); err == nil {
		t.Error("a short list was taken")
	}
}

func TestAReaderKeepsItsLabelsUntilItsNextQuery(t *testing.T) {
	ctx := withLabels(t, vfs.NewMem())
	store, err := kv.Open(ctx, dir)
	must(t, err)
	defer store.Close()
	view, err := store.View()
	must(t, err)
	defer view.Close()
	must(t, relabel(ctx, series("new", labelledVertices), nil))
	if prefix, err := generation(ctx, store); prefix != "new" || err != nil || view.Vertices.Label(299) != "old299" {
		t.Errorf("a later query has %q (%v), and an earlier view %q", prefix, err, view.Vertices.Label(299))
	}
}

func TestLabelsOutlastAResumedRun(t *testing.T) {
	ctx := tiny()
	store := mined(ctx, t, oracle.Exponential(8),
		checkpoint.Options{RunOptions: checkpoint.RunOptions{MaxConnectors: 20, Workers: 1}})
	if store.Info().Complete {
		t.Fatal("the run did not stop")
	}
	must(t, errors.Join(store.SetLabels(ctx, series("gene", 8), nil), store.Close()))
	_, err := checkpoint.Resume(ctx, dir, checkpoint.RunOptions{})
	must(t, err)
	store, err = kv.Open(ctx, dir)
	must(t, err)
	defer store.Close()
	if count, err := store.Count(ctx, kv.Filter{Vertices: []string{"gene7"}}); count != 128 || err != nil {
		t.Error(count, err)
	}
}

func TestLabelsLeaveAStoreOfFormat1AsItIs(t *testing.T) {
	copied := t.TempDir()
	must(t, os.CopyFS(copied, os.DirFS("testdata/format1/finished")))
	marker, _ := os.ReadFile(filepath.Join(copied, "COOMA"))
	store, err := kv.Open(t.Context(), copied)
	must(t, err)
	defer store.Close()
	must(t, store.SetLabels(t.Context(), series("gene", store.Info().Vertices), nil))
	rows, err := oracle.Collect(
		store.Query(t.Context(), kv.Filter{Vertices: []string{"gene3"}, MinSize: 2, Sort: kv.ByItems, Limit: 1}))
	if after, _ := os.ReadFile(filepath.Join(copied, "COOMA")); err != nil || !slices.Equal(after, marker) ||
		rows[0].Vertices[0] != "v3" || rows[0].VertexLabels[0] != "gene3" {
		t.Errorf("got %+v and %v, with the marker %s", rows, err, after)
	}
}
