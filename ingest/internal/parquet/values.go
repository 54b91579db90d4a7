package parquet

import (
	"encoding/binary"
	"errors"
	"math"
	"strconv"
	"unsafe"

	"github.com/parquet-go/parquet-go/encoding"
	"github.com/parquet-go/parquet-go/encoding/bytestreamsplit"
	"github.com/parquet-go/parquet-go/encoding/delta"
	"github.com/parquet-go/parquet-go/encoding/plain"
	"github.com/parquet-go/parquet-go/format"

	"github.com/cooma/cooma/ingest/internal/text"
)

// values are those of a page or of a dictionary.
type values struct {
	count int
	spell func(place uint32) string // as a clean cell
	whole []int64                   // nil unless all are spelt as these numbers
}

var encodings = map[format.Encoding]encoding.Encoding{
	format.Plain:                new(plain.Encoding),
	format.DeltaBinaryPacked:    new(delta.BinaryPackedEncoding),
	format.DeltaLengthByteArray: new(delta.LengthByteArrayEncoding),
	format.DeltaByteArray:       new(delta.ByteArrayEncoding),
	format.ByteStreamSplit:      new(bytestreamsplit.Encoding),
}

func unknownEncoding(kind format.Encoding) error {
	return text.Errorf(0, "unsupported-parquet",
		"the Parquet encoding %s is not read: write the file again, with pyarrow's defaults", kind)
}

// decode reads up to count values. It may use the spare numbers, and keeps none of the data.
func (p *pages) decode(spare []int64, kind format.Encoding, data []byte, count int) (values, error) {
	e := encodings[kind]
	if e == nil {
		return values{}, unknownEncoding(kind)
	}
	if err := p.chargeDecoding(kind, data, count); err != nil {
		return values{}, err
	}
	switch p.Type.V {
	case format.Boolean:
		packed, err := e.DecodeBoolean(nil, data)
		return booleans(packed, min(count, 8*len(packed))), err
	case format.Int32:
		if kind == format.DeltaBinaryPacked {
			return p.decodeNarrowDeltas(spare, data)
		}
		narrow, err := e.DecodeInt32(nil, data)
		return p.integers(widen(spare, narrow, p.isUnsigned())), err
	case format.Int64:
		numbers, err := e.DecodeInt64(spare, data)
		return p.integers(numbers), err
	case format.Float:
		numbers, err := e.DecodeFloat(nil, data)
		return floats(numbers, 32), err
	case format.Double:
		numbers, err := e.DecodeDouble(nil, data)
		return floats(numbers, 64), err
	case format.ByteArray:
		offsets := make([]uint32, 0, min(count, len(data)/4)+1)
		joined, offsets, err := e.DecodeByteArray(make([]byte, 0, len(data)), data, offsets)
		all := unsafe.String(unsafe.SliceData(joined), len(joined)) //nolint:gosec // The bytes are never written again.
		spell := p.speller(p.file.source.Verbatim)
		spellAt := func(at uint32) string { return spell(all[offsets[at]:offsets[at+1]]) }
		return values{count: len(offsets) - 1, spell: spellAt}, err
	}
	size := int(p.TypeLength.V)
	if p.Type.V == format.Int96 {
		size = 12
	}
	joined, err := e.DecodeFixedLenByteArray(nil, data, size)
	all, spell := string(joined), p.speller(p.file.source.Verbatim)
	spellAt := func(at uint32) string { return spell(all[int(at)*size:][:size]) }
	return values{count: len(all) / size, spell: spellAt}, err
}

// decodeNarrowDeltas reads those of 32-bit integers. DuckDB computes them in 64 bits, so they may be 33 bits wide,
// which the library's decoder for 32 bits turns into garbage. Sums wrap alike in both widths.
func (p *pages) decodeNarrowDeltas(spare []int64, data []byte) (values, error) {
	numbers, err := encodings[format.DeltaBinaryPacked].DecodeInt64(spare, data)
	unsigned := p.isUnsigned()
	for i, n := range numbers {
		if numbers[i] = int64(int32(n)); unsigned {
			numbers[i] = int64(uint32(n))
		}
	}
	return p.integers(numbers), err
}

// chargeDecoding charges what the values will take. Deltas claim their own number, which the decoder trusts.
func (p *pages) chargeDecoding(kind format.Encoding, data []byte, count int) error {
	if kind == format.Plain || kind == format.ByteStreamSplit {
		return p.charge(3 * int64(len(data)))
	}
	claimed, rest, err := passDeltas(data)
	if err == nil && kind == format.DeltaByteArray { // the lengths of prefixes, and then those of suffixes
		var suffixes uint64
		suffixes, _, err = passDeltas(rest)
		claimed = max(claimed, suffixes)
	}
	if err != nil || claimed > uint64(count) {
		return errors.New("a page's deltas do not fit it")
	}
	if err := p.charge(16*int64(claimed) + int64(len(data))); err != nil || kind != format.DeltaByteArray {
		return err
	}
	prefixes, err := encodings[format.DeltaBinaryPacked].DecodeInt32(nil, data)
	shared := int64(0)
	for _, length := range prefixes {
		shared += int64(uint32(length))
	}
	if err != nil {
		return err
	}
	return p.charge(shared)
}

// passDeltas returns the number of values in a stream of DELTA_BINARY_PACKED, and what follows it.
func passDeltas(data []byte) (count uint64, rest []byte, err error) {
	number := func() uint64 {
		value, n := binary.Uvarint(data)
		if n <= 0 {
			err = errShortPage
		}
		data = data[max(n, 0):]
		return value
	}
	block, parts, count, _ := number(), number(), number(), number()
	if parts == 0 || parts > block || block > math.MaxUint32 {
		return 0, nil, errShortPage
	}
	for passed := uint64(1); passed < count && err == nil; {
		number() // the least delta
		widths := data[:parts:len(data)]
		data = data[parts:]
		for i := 0; i < len(widths) && passed < count; i, passed = i+1, passed+block/parts {
			if widths[i] > 64 {
				return 0, nil, errors.New("a delta is too wide")
			}
			data = data[min(uint64(len(data)), block/parts*uint64(widths[i])/8):]
		}
	}
	return count, data, err
}

func widen(spare []int64, narrow []int32, unsigned bool) []int64 {
	wide := resize(spare, len(narrow))
	for i, n := range narrow {
		if wide[i] = int64(n); unsigned {
			wide[i] = int64(uint32(n))
		}
	}
	return wide
}

func booleans(packed []byte, count int) values {
	spellAt := func(at uint32) string { return strconv.FormatBool(packed[at/8]>>(at%8)&1 == 1) }
	return values{count: count, spell: spellAt}
}
