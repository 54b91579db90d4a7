package graph

import (
	"bytes"
	"io"

	"github.com/cooma/cooma/internal/flat"
)

// MarshalBinary encodes the instance. Equal instances give equal bytes.
func (g *Graph) MarshalBinary() ([]byte, error) {
	var data bytes.Buffer
	err := g.WriteBinary(&data)
	return data.Bytes(), err
}

// WriteBinary writes what MarshalBinary returns, without holding it all in memory.
func (g *Graph) WriteBinary(w io.Writer) error { return flat.Of(g).WriteBinary(w) }

// UnmarshalBinary makes g the instance that MarshalBinary encoded.
func (g *Graph) UnmarshalBinary(data []byte) error {
	decoded, err := flat.ReadBinary(data)
	if err == nil {
		*g = *flat.Public[Graph](decoded)
	}
	return err
}
