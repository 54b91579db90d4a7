package encode

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// parquetPageBytes is the size before compression at which a page ends, after a whole row.
const parquetPageBytes = 1 << 20

// columnChunk builds one column of a row group. Numbers and ids go by a dictionary until that is
// full, and from then on the values are written out, as are those that come as strings.
type columnChunk struct {
	Column
	dictionary dictionary
	plain      bool

	// The page being filled. It has a slot for each value, and one for each null or empty list.
	values        []byte
	slots         int
	starts, empty []int // the slots that begin a list, and those without a value

	pages       []rawPage // the finished ones
	pageBytes   []byte    // of those, end to end
	meta        format.ColumnMetaData
	least, most int // of whole numbers
	compressed  []byte
	err         error
}

// rawPage is a page that is not yet compressed.
type rawPage struct {
	header     format.DataPageHeader
	start, end int
}

func newColumnChunk(column Column) columnChunk {
	c := columnChunk{Column: column}
	c.reset()
	return c
}

func (c *columnChunk) reset() {
	c.dictionary.reset()
	c.plain, c.least, c.most = false, math.MaxInt, math.MinInt
	c.pages, c.pageBytes = c.pages[:0], c.pageBytes[:0]
	c.meta = format.ColumnMetaData{Encoding: []format.Encoding{format.Plain, format.RLE}}
	for _, element := range c.schema() {
		c.meta.PathInSchema = append(c.meta.PathInSchema, element.Name)
		c.meta.Type, _ = element.Type.Get()
	}
}

// held returns the bytes of the chunk so far, before compression.
func (c *columnChunk) held() int {
	return len(c.pageBytes) + len(c.values) + len(c.dictionary.values)
}

func (c *columnChunk) add(cell *Cell) {
	if len(c.values) >= parquetPageBytes {
		c.endPage()
	}
	switch {
	case cell.kind == intCell:
		c.least, c.most = min(c.least, cell.integer), max(c.most, cell.integer)
		c.addNumber(uint64(cell.integer))
	case cell.kind == textCell:
		c.addNames(new(List([]string{cell.text})))
	case cell.kind == listCell:
		c.addNames(cell)
	case cell.missing() && c.nullable():
		c.addEmpty()
	default:
		c.addNumber(math.Float64bits(cell.float))
	}
}

func (c *columnChunk) addEmpty() {
	c.empty = append(c.empty, c.slots)
	c.slots++
}

func (c *columnChunk) addNumber(bits uint64) {
	if c.usesDictionary(c.dictionary.fits(1)) {
		c.values = binary.LittleEndian.AppendUint16(c.values, c.dictionary.number(bits))
	} else {
		c.values = binary.LittleEndian.AppendUint64(c.values, bits)
	}
	c.slots++
}

func (c *columnChunk) addNames(list *Cell) {
	byDictionary := c.usesDictionary(list.names != nil && c.dictionary.fits(len(list.ids)))
	if c.Like.kind == listCell {
		c.starts = append(c.starts, c.slots)
	}
	switch {
	case list.length() == 0:
		c.addEmpty()
	case byDictionary:
		c.values = c.dictionary.appendIndices(c.values, list.ids, list.names)
	default:
		c.values, _ = list.appendNames(c.values, appendByteArray)
	}
	c.slots += list.length()
}

// usesDictionary reports whether the next row goes by the dictionary. If it cannot, no later row of the chunk does.
func (c *columnChunk) usesDictionary(can bool) bool {
	if !can && !c.plain {
		if c.slots > 0 {
			c.endPage()
		}
		c.plain = true
	}
	return !c.plain
}

const replacement = "\uFFFD"

// validText replaces the bytes that are not UTF-8, for which readers would refuse the file.
func validText(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	return strings.ToValidUTF8(name, replacement)
}

// appendByteArray appends a string in the plain encoding.
func appendByteArray(out []byte, name string) []byte {
	name = validText(name)
	return append(binary.LittleEndian.AppendUint32(out, uint32(len(name))), name...)
}

func (c *columnChunk) endPage() {
	page, header := c.pageBytes, format.DataPageHeader{
		NumValues: int32(c.slots), Statistics: format.Statistics{NullCount: int64(len(c.empty))},
		DefinitionLevelEncoding: format.RLE, RepetitionLevelEncoding: format.RLE,
	}
	if c.Like.kind == listCell {
		page = appendLevels(page, c.slots, c.starts)
	}
	if c.Like.kind == listCell || c.nullable() {
		page = appendLevels(page, c.slots, c.empty)
	}
	if c.plain || len(c.values) == 0 {
		page = append(page, c.values...)
	} else {
		page, header.Encoding = appendIndexRun(page, c.values, c.dictionary.entries), format.RLEDictionary
	}
	c.pages = append(c.pages, rawPage{header, len(c.pageBytes), len(page)})
	c.meta.NumValues += int64(c.slots)
	c.meta.Statistics.NullCount += int64(len(c.empty))
	c.pageBytes, c.values, c.slots, c.starts, c.empty = page, c.values[:0], 0, c.starts[:0], c.empty[:0]
}

// appendLevels appends a level for each slot, 0 at those listed and 1 elsewhere, as one run after its length.
func appendLevels(out []byte, slots int, zeros []int) []byte {
	start := len(out)
	if out = append(out, 0, 0, 0, 0); len(zeros) == 0 {
		out = append(binary.AppendUvarint(out, uint64(slots)<<1), 1)
	} else {
		groups := (slots + 7) / 8
		out = append(binary.AppendUvarint(out, uint64(groups)<<1|1), bytes.Repeat([]byte{0xff}, groups)...)
		for _, slot := range zeros {
			out[len(out)-groups+slot/8] &^= 1 << (slot % 8)
		}
	}
	binary.LittleEndian.PutUint32(out[start:], uint32(len(out)-start-4))
	return out
}

// appendIndexRun appends two-byte indices as one bit-packed run.
// Whole bytes compress better than the fewest bits would.
func appendIndexRun(out, indices []byte, entries int) []byte {
	width, count := 2, len(indices)/2
	if entries <= 256 {
		for i := range count {
			indices[i] = indices[2*i]
		}
		width = 1
	}
	groups := (count + 7) / 8
	out = binary.AppendUvarint(append(out, byte(8*width)), uint64(groups)<<1|1)
	return append(append(out, indices[:width*count]...), make([]byte, width*(8*groups-count))...)
}

var errPageTooLarge = errors.New("a row takes over 2 GiB, which Parquet cannot hold; write jsonl instead")

var zstdEncoder = sync.OnceValues(func() (*zstd.Encoder, error) {
	return zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderCRC(false),
		zstd.WithZeroFrames(true), zstd.WithAllLitEntropyCompression(true), zstd.WithWindowSize(parquetPageBytes))
})

func (c *columnChunk) appendPage(out []byte, header format.PageHeader, page []byte) []byte {
	encoder, err := zstdEncoder()
	if len(page) > math.MaxInt32-1<<24 {
		err = errPageTooLarge
	}
	if c.err = cmp.Or(c.err, err); c.err != nil {
		return out
	}
	if c.meta.Codec == format.Zstd {
		c.compressed = encoder.EncodeAll(page, c.compressed[:0])
	} else {
		c.compressed = s2.EncodeSnappy(c.compressed[:cap(c.compressed)], page)
	}
	header.UncompressedPageSize, header.CompressedPageSize = int32(len(page)), int32(len(c.compressed))
	header.CRC = int32(crc32.ChecksumIEEE(c.compressed))
	var head []byte
	head, c.err = thrift.Marshal(new(thrift.CompactProtocol), &header)
	c.meta.TotalUncompressedSize += int64(len(head) + len(page))
	return append(append(out, head...), c.compressed...)
}

// finish appends the chunk to the bytes of its row group, and begins another. The offsets count within those bytes.
func (c *columnChunk) finish(out []byte) ([]byte, format.ColumnMetaData) {
	c.endPage()
	// Zstandard halves what Snappy makes of text. On indices it gains less, and would take half of the export's time.
	if c.meta.Codec = format.Snappy; c.plain {
		c.meta.Codec = format.Zstd
	}
	start := len(out)
	if c.dictionary.entries > 0 {
		header := format.PageHeader{Type: format.DictionaryPage}
		header.DictionaryPageHeader.Set(format.DictionaryPageHeader{NumValues: int32(c.dictionary.entries)})
		out = c.appendPage(out, header, c.dictionary.values)
		c.meta.Encoding = append(c.meta.Encoding, format.RLEDictionary)
	}
	c.meta.DictionaryPageOffset, c.meta.DataPageOffset = int64(start), int64(len(out))
	for _, page := range c.pages {
		header := format.PageHeader{Type: format.DataPage, DataPageHeader: thrift.New(page.header)}
		out = c.appendPage(out, header, c.pageBytes[page.start:page.end])
	}
	meta := c.meta
	if meta.TotalCompressedSize = int64(len(out) - start); c.Like.kind == intCell {
		meta.Statistics.MinValue = binary.LittleEndian.AppendUint64(nil, uint64(c.least))
		meta.Statistics.MaxValue = binary.LittleEndian.AppendUint64(nil, uint64(c.most))
	}
	c.reset()
	return out, meta
}
