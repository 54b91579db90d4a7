package parquet

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"github.com/cooma/cooma/ingest/internal/text"
)

var (
	errPageSize = errors.New("a page is not of the size that it claims")
	zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
		return zstd.NewReader(nil, zstd.WithDecoderConcurrency(0), zstd.WithDecodeAllCapLimit(true))
	})
)

// decompress returns a page, and never unpacks more than its size.
func (p *pages) decompress(packed []byte, size int) (page []byte, err error) {
	codec := p.codec
	if codec == format.Uncompressed || size == 0 {
		return packed[:min(len(packed), size)], nil
	}
	p.unpacked = padded(p.unpacked, size)
	page = p.unpacked
	n := 0
	switch codec {
	case format.Snappy:
		if n, err = snappy.DecodedLen(packed); n == size {
			page, err = snappy.Decode(page, packed)
		}
	case format.Zstd:
		var decoder *zstd.Decoder
		if decoder, err = zstdDecoder(); err == nil {
			page, err = decoder.DecodeAll(packed, page[:0])
			n = len(page)
		}
	case format.Gzip:
		var r io.Reader
		if r, err = gzip.NewReader(bytes.NewReader(packed)); err == nil {
			n, err = readWhole(r, page)
		}
	case format.Brotli:
		n, err = readWhole(brotli.NewReader(bytes.NewReader(packed)), page)
	case format.Lz4, format.Lz4Raw:
		if codec == format.Lz4 && unframeLZ4(packed, page) {
			return page, nil
		}
		n, err = lz4.UncompressBlock(packed, page)
	default:
		return nil, text.Errorf(0, "unsupported-parquet",
			"the Parquet codec %s is not read: write the file with snappy or zstd", codec)
	}
	if err == nil && n != size {
		err = errPageSize
	}
	return page, err
}

// readWhole goes on to the end of the stream, where its checksum is.
func readWhole(r io.Reader, page []byte) (int, error) {
	n, err := io.ReadFull(r, page)
	if err != nil {
		return n, err
	}
	more, err := io.Copy(io.Discard, io.LimitReader(r, 1))
	return n + int(more), err
}

// unframeLZ4 reads Hadoop's blocks, each after its two sizes. Other writers mean a bare block by the same codec.
func unframeLZ4(packed, page []byte) bool {
	for len(packed) >= 8 {
		size, stored := binary.BigEndian.Uint32(packed), binary.BigEndian.Uint32(packed[4:])
		if packed = packed[8:]; int64(stored) > int64(len(packed)) {
			return false
		}
		n, err := lz4.UncompressBlock(packed[:stored], page)
		if err != nil || n != int(size) {
			return false
		}
		packed, page = packed[stored:], page[n:]
	}
	return len(packed) == 0 && len(page) == 0
}
