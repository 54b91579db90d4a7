package instance

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"io"

	"github.com/cooma/cooma/internal/flat"
)

// Write passes the pieces of g to set, in order. Each has about pieceBytes, or one long entry.
// It returns what Digest would: the lists of the pieces are those of the binary form, so they are encoded only once.
func Write(ctx context.Context, g *flat.Graph, pieceBytes int,
	set func(part Part, last uint32, data []byte) error) (digest string, err error) {
	hash := sha256.New()
	hashed := bufio.NewWriterSize(hash, 64<<10) // which cannot fail
	g.WriteNames(hashed)
	stored := Stored{Vertices: g.NumVertices(), Items: g.NumItems(), Directed: g.Arcs != nil}
	listsOf := [parts]*flat.Lists{Neighbours: &g.Adjacency, Items: &g.Holdings, Arcs: g.Arcs}
	var body, data []byte
	for part := range parts {
		if stored.holding(part) != part {
			continue
		}
		if part >= Neighbours {
			_, _ = hashed.Write(binary.AppendUvarint(nil, uint64(len(listsOf[part].Values))))
		}
		entries := uint32(stored.entries(part))
		for next, start := uint32(0), 0; next < entries; {
			first, length := next, 0
			for body = body[:0]; next < entries && len(body) < pieceBytes; next++ {
				name, list := EntryOf(g, part, next)
				if next > first && len(name)+len(list) >= pieceBytes {
					break // a hub gets its own piece, so that those beside it stay cheap to read
				}
				if length += len(name) + len(list); part < Neighbours {
					body = append(binary.AppendUvarint(body, uint64(len(name))), name...)
				} else {
					body = flat.AppendList(body, list)
				}
			}
			if data = data[:0]; part >= Neighbours {
				_, _ = hashed.Write(body)
			}
			for _, n := range [...]int{int(next - first), start, length} {
				data = binary.AppendUvarint(data, uint64(n))
			}
			data, start = append(data, body...), start+length
			if err := ctx.Err(); err != nil {
				return "", err
			}
			if err := set(part, next-1, data); err != nil {
				return "", err
			}
		}
	}
	_ = hashed.Flush()
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// Digest names an instance by the SHA-256 of its binary form.
func Digest(ctx context.Context, g *flat.Graph) (string, error) {
	hash := sha256.New()
	err := g.WriteBinary(untilDone{ctx, hash})
	return hex.EncodeToString(hash.Sum(nil)), err
}

type untilDone struct {
	ctx context.Context
	to  io.Writer
}

func (u untilDone) Write(p []byte) (int, error) {
	if err := u.ctx.Err(); err != nil {
		return 0, err
	}
	return u.to.Write(p)
}
