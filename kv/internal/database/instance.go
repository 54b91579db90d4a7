package database

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"io"

	"github.com/klauspost/compress/zstd"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/kv/internal/instance"
	"github.com/cooma/cooma/kv/internal/labels"
)

// Instance returns a reader of the instance, with a cache of its own. Its errors are explained.
// In format 1 its first use reads the whole instance.
func (d *DB) Instance() *instance.Reader {
	stored := &instance.Stored{
		Vertices: d.State.Vertices, Items: d.State.Items,
		ItemsAbsent: d.State.ItemsAbsent, Directed: d.State.Directed, Unpack: d.unpackInstance,
	}
	if d.State.Format >= formatPieces {
		stored.Pieces = d.eachPiece
	}
	return instance.NewReader(stored, d.Explain)
}

// LabelledInstance says what the store's labels must belong to.
func (d *DB) LabelledInstance() labels.Instance {
	counts := [...]int{labels.Vertices: d.State.Vertices, labels.Items: d.State.Items}
	return labels.Instance{Digest: d.State.Instance, Counts: counts, Replaced: d.State.Replaced}
}

// CheckInstance fails unless g, which was read from the store, is the instance that was stored.
// Reading alone relies on Pebble's checksums.
func (d *DB) CheckInstance(ctx context.Context, g *graph.Graph) error {
	digest, err := instance.Digest(ctx, flat.Of(g))
	s := &d.State
	sameCounts := g.NumVertices() == s.Vertices && g.NumEdges() == s.Edges && g.NumItems() == s.Items
	if err == nil && (digest != s.Instance || !sameCounts) {
		err = errDigest
	}
	return d.Explain(err)
}

var errDigest = errors.New("its instance fails its checksum")

func (d *DB) eachPiece(part instance.Part, entry uint32, visit func(last uint32, data []byte) bool) error {
	it, err := d.Pebble.NewIter(Within(SpaceInstance, byte(part)))
	if err != nil {
		return err
	}
	from := PieceKey(part, entry)
	for ok := it.SeekGE(from); ok && len(it.Key()) == len(from); ok = it.Next() {
		var data []byte
		if data, err = it.ValueAndErr(); err != nil || !visit(binary.BigEndian.Uint32(it.Key()[2:]), data) {
			break
		}
	}
	return cmp.Or(err, it.Close())
}

// unpackInstance reads an instance of format 1.
func (d *DB) unpackInstance() (*flat.Graph, error) {
	var data bytes.Buffer
	hash := sha256.New()
	if err := d.unpack(io.MultiWriter(&data, hash), data.Grow); err != nil {
		return nil, err
	}
	if hex.EncodeToString(hash.Sum(nil)) != d.State.Instance {
		return nil, errDigest
	}
	return flat.ReadBinary(data.Bytes())
}

// unpack writes the binary form that format 1 keeps, after telling expect its size.
// It streams, because zstd's calls that decode at once have limits on that size.
func (d *DB) unpack(to io.Writer, expect func(bytes int)) error {
	var chunks []io.Reader
	err := d.Each([]byte{SpaceInstance}, func(_, chunk []byte) error {
		if header := new(zstd.Header); chunks == nil && header.Decode(chunk) == nil {
			expect(int(header.FrameContentSize))
		}
		chunks = append(chunks, bytes.NewReader(bytes.Clone(chunk)))
		return nil
	})
	if err != nil {
		return err
	}
	decoder, err := zstd.NewReader(io.MultiReader(chunks...))
	if err != nil {
		return err
	}
	defer decoder.Close()
	_, err = decoder.WriteTo(to)
	return err
}

// CountIsolated returns what Summary.Isolated holds.
func CountIsolated(neighbours *flat.Offsets, vertices int) (isolated int) {
	for v := range uint32(vertices) {
		if start, end := neighbours.Span(v); start == end {
			isolated++
		}
	}
	return isolated
}

// CountsIsolated reports whether the store's format has Summary.Isolated.
func (s Summary) CountsIsolated() bool { return s.Format > formatPieces }
