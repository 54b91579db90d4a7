package instance

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
)

type storedPiece struct {
	last uint32
	data []byte
}

// shelf holds pieces in memory, and counts the bytes that are read.
type shelf struct {
	Stored
	pieces [parts][]storedPiece
	read   atomic.Int64
}

func shelve(t *testing.T, g *graph.Graph, pieceBytes int) *shelf {
	s := new(shelf)
	s.Stored = Stored{Vertices: g.NumVertices(), Items: g.NumItems(), Pieces: func(part Part, entry uint32, visit func(uint32, []byte) bool) error {
		for _, p := range s.pieces[part] {
			if p.last >= entry {
				if s.read.Add(int64(len(p.data))); !visit(p.last, p.data) {
					break
				}
			}
		}
		return nil
	}}
	digest, err := Write(t.Context(), flat.Of(g), pieceBytes, func(part Part, last uint32, data []byte) error {
		s.pieces[part] = append(s.pieces[part], storedPiece{last, bytes.Clone(data)})
		return nil
	})
	if want, _ := Digest(t.Context(), flat.Of(g)); err != nil || digest != want {
		t.Fatalf("the digest is %s, not %s; %v", digest, want, err)
	}
	return s
}

func (s *shelf) reader() *Reader {
	return NewReader(&s.Stored, func(err error) error { return err })
}

// star has a hub among its vertices, an empty name, a very long one and one with an accent.
func star(leaves int) *graph.Graph {
	var b graph.Builder
	hub := b.Vertex("v7")
	for i := range leaves {
		v := b.Vertex(fmt.Sprint("v", i))
		b.AddEdge(hub, v)
		for item := range i % 4 {
			b.AddItem(v, b.Item(fmt.Sprint("i", item*i%50)))
		}
	}
	b.AddItem(b.Vertex(""), b.Item(strings.Repeat("long", 16<<10)))
	b.AddItem(b.Vertex("\u00f1"), b.Item("i007"))
	return b.Build()
}

func compare(r *Reader, g *graph.Graph) error {
	degrees, err := r.Degrees()
	if err != nil {
		return err
	}
	for v := range uint32(g.NumVertices()) {
		if start, end := degrees.Span(v); end-start != len(g.Neighbours(v)) {
			return fmt.Errorf("the degree of vertex %d differs", v)
		}
		name, _, err1 := r.Entry(VertexNames, v)
		back, found, err2 := r.Find(VertexNames, name)
		_, neighbours, err3 := r.Entry(Neighbours, v)
		_, items, err4 := r.Entry(Items, v)
		if err := errors.Join(err1, err2, err3, err4); err != nil {
			return err
		}
		if name != g.VertexName(v) || !found || back != v || !slices.Equal(neighbours, g.Neighbours(v)) || !slices.Equal(items, g.Items(v)) {
			return fmt.Errorf("vertex %d differs", v)
		}
	}
	for item := range uint32(g.NumItems()) {
		name, _, err := r.Entry(ItemNames, item)
		if back, found, findErr := r.Find(ItemNames, name); err != nil || name != g.ItemName(item) || !found || back != item {
			return fmt.Errorf("item %d differs: %w", item, errors.Join(err, findErr))
		}
	}
	return nil
}

func TestPiecesGiveTheGraphBack(t *testing.T) {
	for _, g := range []*graph.Graph{new(graph.Builder).Build(), star(1), star(400)} {
		data, _ := g.MarshalBinary()
		for _, pieceBytes := range []int{1, 30, 4096} {
			r := shelve(t, g, pieceBytes).reader()
			r.cache.limit = 3000
			var readers sync.WaitGroup
			for range 3 {
				readers.Go(func() {
					if err := compare(r, g); err != nil {
						t.Error(err)
					}
				})
			}
			readers.Wait()
			if _, found, err := r.Find(VertexNames, "v07"); found || err != nil || r.cache.bytes > r.cache.limit {
				t.Fatal(found, err, r.cache.bytes)
			}
			whole, err := r.Graph()
			if err != nil {
				t.Fatal(err)
			}
			if digest, _ := Digest(t.Context(), flat.Of(whole)); digest != fmt.Sprintf("%x", sha256.Sum256(data)) || r.InPieces(Items) || compare(r, g) != nil {
				t.Fatal("the whole graph differs")
			}
		}
	}
}

func TestALookupReadsLittleEvenBesideAHub(t *testing.T) {
	s := shelve(t, star(20_000), 100)
	r := s.reader()
	for _, name := range []string{"v6", "v8", "n\u0303"} {
		v, found, _ := r.Find(VertexNames, name)
		if _, _, err := r.Entry(Neighbours, v); !found || err != nil {
			t.Fatal(name, found, err)
		}
	}
	if read := s.read.Load(); read > 4000 {
		t.Fatal(read, "bytes were read")
	}
}

func TestLoadingAPartReadsNoOther(t *testing.T) {
	g := star(400)
	s := shelve(t, g, 30)
	s.pieces = [parts][]storedPiece{Items: s.pieces[Items]}
	if in, err := s.reader().Load(Items); err != nil || !slices.Equal(in.Holdings.At(300), g.Items(300)) {
		t.Fatal(err)
	}
}

func TestLostAndShortPiecesAreErrors(t *testing.T) {
	g := star(40)
	s := shelve(t, g, 20)
	for part, pieces := range s.pieces {
		for i, p := range pieces {
			for _, instead := range [][]storedPiece{nil, {{p.last, p.data[:len(p.data)-1]}}} {
				s.pieces[part] = slices.Concat(pieces[:i], instead, pieces[i+1:])
				if _, err := s.reader().Graph(); !errors.Is(err, errPiece) || !errors.Is(compare(s.reader(), g), errPiece) {
					t.Fatalf("piece %d of part %d: %v", i, part, err)
				}
			}
		}
		s.pieces[part] = pieces
	}
}

func TestTheWorkedExampleOfTheFormat(t *testing.T) {
	s, into := Stored{Vertices: 10}, newContents(Neighbours, 10, 11, false)
	p, ok := parse(5, []byte{2, 7, 4, 3, 3, 0, 4, 1, 1})
	ok = ok && s.decode(&into, Neighbours, p)
	if start, _ := into.starts.Span(5); !ok || !slices.Equal(into.values[7:], []uint32{3, 4, 9, 1}) || start != 10 {
		t.Fatal(into)
	}
}

func TestWritingAndDigestingObeyTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	g, pieces := star(100), 0
	_, err := Write(ctx, flat.Of(g), 20, func(Part, uint32, []byte) error { pieces++; cancel(); return nil })
	if _, digestErr := Digest(ctx, flat.Of(g)); pieces != 1 || !errors.Is(err, context.Canceled) || !errors.Is(digestErr, context.Canceled) {
		t.Fatal(pieces, err, digestErr)
	}
}
