package generate

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"testing"
)

// The digests are of the files that the same models write in Python.
func TestFilesMatchTheReference(t *testing.T) {
	for want, in := range map[string]*Instance{
		"a61a843b2c047335": Coauthor(5_000_000_000, 0.01, 60),
		"b3932527eb20c0ea": Random(-3, 30, 4, 0.3, 0.2),
	} {
		hash := sha256.New()
		if err := errors.Join(in.WriteItems(hash), in.WriteEdges(hash)); err != nil || fmt.Sprintf("%.8x", hash.Sum(nil)) != want {
			t.Errorf("%s: got %x, %v", in.Summary(), hash.Sum(nil), err)
		}
	}
}

func TestGrowingModelsMatchTheReference(t *testing.T) {
	for want, model := range map[string]Streamed{"4c340eb3558114ce": Social, "2e19214b166254cf": Map} {
		var edges, items bytes.Buffer
		err := model(t.Context(), 7, 0.003, &edges, &items)
		if sum := sha256.Sum256(append(items.Bytes(), edges.Bytes()...)); err != nil || fmt.Sprintf("%.8x", sum) != want {
			t.Errorf("got %x, %v; want %s", sum, err, want)
		}
	}
}

func TestSocialStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Social(ctx, 1, 0.01, io.Discard, io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestImpossiblePlantingsAreRefused(t *testing.T) {
	for _, p := range []Planting{{}, {10, 20, 5, 2, 3, 3, 3, 2}, {100, 200, 5, 9, 1, 1, 1, 1}, {10, 45, 5, 2, 1, 1, 1, 1}} {
		if _, _, err := Planted(1, p); err == nil {
			t.Errorf("accepted %+v", p)
		}
	}
}
