package parquet

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math/bits"

	"github.com/parquet-go/parquet-go/format"

	"github.com/cooma/cooma/ingest/internal/text"
)

// A page's header is short, unless its statistics hold long texts.
const usualHeaderBytes, maxHeaderBytes = 1 << 10, 16 << 20

// pages walks those of one column in one row group.
type pages struct {
	*column
	file        *file
	codec       format.CompressionCodec
	offset, end int64 // of what is yet to be read
	unread      int64 // levels
	budget      *int64
	charged     int64 // by this page

	packed, unpacked         []byte // this page, and then the next
	left                     int    // levels in this page
	repetitions, definitions runs
	dictionary, own          values
	// The page's values are its own in nextPage, or those of the dictionary at the indexes.
	indexes *runs
	used    int
}

// charge counts memory against the row group's budget, until the next page.
func (p *pages) charge(bytes int64) error {
	if p.charged, *p.budget = p.charged+bytes, *p.budget-bytes; *p.budget < 0 || bytes < 0 {
		return text.OverBudget("write it with smaller pages, or without compression")
	}
	return nil
}

// nextPage reads up to the next page that holds values.
func (p *pages) nextPage() error {
	for p.left == 0 {
		if p.unread == 0 {
			return errors.New("a column has too few rows")
		}
		*p.budget, p.charged = *p.budget+p.charged, 0
		header, data, err := p.readPage()
		if err != nil {
			return err
		}
		switch size := int(header.UncompressedPageSize); header.Type {
		case format.DictionaryPage:
			if data, err = p.decompress(data, size); err == nil {
				p.dictionary, err = p.decode(nil, format.Plain, data, int(header.DictionaryPageHeader.V.NumValues))
			}
			p.charged = 0 // it stays
		case format.DataPage:
			err = p.beginV1(&header.DataPageHeader.V, data, size)
		case format.DataPageV2:
			err = p.beginV2(&header.DataPageHeaderV2.V, data, size)
		default: // an index
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *pages) readPage() (header format.PageHeader, data []byte, err error) {
	length := 0
	for _, window := range []int64{usualHeaderBytes, maxHeaderBytes} {
		if data, err = p.file.read(p.packed, p.offset, min(window, p.end-p.offset)); err != nil {
			return header, nil, err
		}
		if length, err = unmarshal(data, &header); err == nil {
			break
		}
	}
	if err == nil {
		err = p.charge(int64(header.UncompressedPageSize))
	}
	if err == nil {
		data, err = p.file.read(p.packed, p.offset+int64(length), int64(header.CompressedPageSize))
	}
	if err == nil && header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(data) {
		err = errors.New("a page fails its checksum")
	}
	p.packed, p.offset = data, p.offset+int64(length+len(data))
	return header, data, err
}

// beginV1 reads a page that is compressed whole. Each kind of level follows its length.
func (p *pages) beginV1(header *format.DataPageHeader, packed []byte, size int) error {
	data, err := p.decompress(packed, size)
	if err != nil {
		return err
	}
	if p.repeats > 0 && header.RepetitionLevelEncoding != format.RLE ||
		p.present > 0 && header.DefinitionLevelEncoding != format.RLE {
		return unknownEncoding(format.BitPacked)
	}
	var levels [2][]byte
	for i, most := range []uint32{p.repeats, p.present} {
		if most > 0 {
			length := binary.LittleEndian.Uint32(data)
			levels[i], data = data[4:][:length], data[4:][length:]
		}
	}
	return p.begin(int(header.NumValues), levels[0], levels[1], header.Encoding, data)
}

// beginV2 reads a page whose levels are not compressed.
func (p *pages) beginV2(header *format.DataPageHeaderV2, data []byte, size int) (err error) {
	repetitions, data := data[:header.RepetitionLevelsByteLength], data[header.RepetitionLevelsByteLength:]
	definitions, data := data[:header.DefinitionLevelsByteLength], data[header.DefinitionLevelsByteLength:]
	if header.IsCompressed.V || !header.IsCompressed.Valid {
		if data, err = p.decompress(data, size-len(repetitions)-len(definitions)); err != nil {
			return err
		}
	}
	return p.begin(int(header.NumValues), repetitions, definitions, header.Encoding, data)
}

func (p *pages) begin(count int, repetitions, definitions []byte, encoding format.Encoding, data []byte) (err error) {
	if count < 0 || int64(count) > p.unread {
		return errors.New("a page has too many values")
	}
	p.left, p.unread = count, p.unread-int64(count)
	p.repetitions = runs{data: repetitions, width: uint(bits.Len32(p.repeats))}
	p.definitions = runs{data: definitions, width: uint(bits.Len32(p.present))}
	spare := p.own.whole
	p.own, p.indexes, p.used = values{}, nil, 0
	switch {
	case len(data) == 0: // all are null
	//nolint:staticcheck // older writers still use it
	case encoding == format.RLEDictionary || encoding == format.PlainDictionary:
		p.indexes = &runs{data: data[1:], width: uint(data[0])}
	case encoding == format.RLE && p.Type.V == format.Boolean:
		p.dictionary, p.indexes = booleans([]byte{0b10}, 2), &runs{data: data[4:], width: 1}
	default:
		p.own, err = p.decode(spare, encoding, data, count)
	}
	return err
}

// places fills in where the page's next values stand among those that it returns.
func (p *pages) places(places []uint32) (*values, error) {
	if p.indexes == nil {
		for i := range places {
			places[i] = uint32(p.used + i)
		}
		if p.used += len(places); p.used > p.own.count {
			return nil, errShortPage
		}
		return &p.own, nil
	}
	err, last := p.indexes.fill(places), uint32(0)
	for _, place := range places {
		last = max(last, place)
	}
	if err == nil && len(places) > 0 && int64(last) >= int64(p.dictionary.count) {
		err = errors.New("a value is not in its dictionary")
	}
	return &p.dictionary, err
}
