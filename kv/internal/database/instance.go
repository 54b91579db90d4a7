package database

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"slices"

	"github.com/klauspost/compress/zstd"

	"github.com/cooma/cooma/graph"
)

const instanceChunkBytes = 4 << 20

// WriteInstance passes the keys of an instance in its binary form to set, in order.
func WriteInstance(instance []byte, set func(key, value []byte) error) error {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1))
	if err != nil {
		return err
	}
	number := uint32(0)
	for chunk := range slices.Chunk(encoder.EncodeAll(instance, nil), instanceChunkBytes) {
		if err := set(instanceKey(number), chunk); err != nil {
			return err
		}
		number++
	}
	return nil
}

// ReadInstance decodes the whole instance.
func (d *DB) ReadInstance() (*graph.Graph, error) {
	var packed []byte
	err := d.Each([]byte{SpaceInstance}, func(_, chunk []byte) error {
		packed = append(packed, chunk...)
		return nil
	})
	if err != nil {
		return nil, d.Explain(err)
	}
	data, err := zstd.DecodeTo(nil, packed)
	if err == nil && Digest(data) != d.State.Instance {
		err = errors.New("its instance fails its checksum")
	}
	g := new(graph.Graph)
	if err == nil {
		err = g.UnmarshalBinary(data)
	}
	if err != nil {
		return nil, d.Explain(err)
	}
	return g, nil
}

// Digest names an instance by its binary form.
func Digest(instance []byte) string {
	sum := sha256.Sum256(instance)
	return hex.EncodeToString(sum[:])
}
