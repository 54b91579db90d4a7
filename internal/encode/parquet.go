package encode

import (
	"cmp"
	"encoding/binary"
	"io"
	"math"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// Parquet is written here, with only the library's definitions of the metadata. The library's writer
// takes a value at a time and hashes or copies its text, which is ten times slower than going by ids.

const (
	parquetMagic = "PAR1"
	// A row group is held in memory until it is written, so it ends at about this many bytes before compression.
	rowGroupBytes = 16 << 20
	mostGroupRows = 1 << 20
)

// parquetFile is the metadata of a file, whose row groups may be built by several goroutines.
type parquetFile struct {
	columns []Column
	meta    format.FileMetaData
	written int64
}

func newParquetFile(name string, columns []Column) *parquetFile {
	f := &parquetFile{columns: columns, written: int64(len(parquetMagic))}
	f.meta = format.FileMetaData{Version: 2, CreatedBy: "cooma"}
	f.meta.Schema = []format.SchemaElement{{Name: name, NumChildren: thrift.New(int32(len(columns)))}}
	for _, c := range columns {
		f.meta.Schema = append(f.meta.Schema, c.schema()...)
		f.meta.ColumnOrders = append(f.meta.ColumnOrders, format.ColumnOrder{Value: &format.TypeDefinedOrder{}})
	}
	return f
}

// nullableText is the Like of a column of names, some of which may be missing.
var nullableText = Cell{kind: textCell, float: math.NaN()}

func (c *Column) nullable() bool { return math.IsNaN(c.Like.float) }

// schema returns the elements from the column's name down to its values.
func (c *Column) schema() []format.SchemaElement {
	leaf := format.SchemaElement{Name: c.Name, RepetitionType: thrift.New(format.Required)}
	if c.nullable() {
		leaf.RepetitionType.Set(format.Optional)
	}
	switch c.Like.kind {
	case intCell:
		leaf.Type, leaf.ConvertedType = thrift.New(format.Int64), thrift.New(deprecated.Int64)
		leaf.LogicalType.Value = &format.IntType{BitWidth: 64, IsSigned: true}
	case floatCell, numeralCell:
		leaf.Type.Set(format.Double)
	default:
		leaf.Type, leaf.ConvertedType = thrift.New(format.ByteArray), thrift.New(deprecated.UTF8)
		leaf.LogicalType.Value = &format.StringType{}
	}
	if c.Like.kind != listCell {
		return []format.SchemaElement{leaf}
	}
	leaf.Name = "element"
	one := thrift.New[int32](1)
	return []format.SchemaElement{
		{
			Name: c.Name, RepetitionType: thrift.New(format.Required), NumChildren: one,
			ConvertedType: thrift.New(deprecated.List), LogicalType: format.LogicalType{Value: &format.ListType{}},
		},
		{Name: "list", RepetitionType: thrift.New(format.Repeated), NumChildren: one},
		leaf,
	}
}

func (f *parquetFile) footer() ([]byte, error) {
	footer, err := thrift.Marshal(new(thrift.CompactProtocol), &f.meta)
	return append(binary.LittleEndian.AppendUint32(footer, uint32(len(footer))), parquetMagic...), err
}

// rowGroup builds one row group after another.
type rowGroup struct {
	file    *parquetFile
	out     io.Writer
	columns []columnChunk
	rows    int64
	bytes   []byte
	err     error
}

func (f *parquetFile) newGroup(out io.Writer) *rowGroup {
	g := &rowGroup{file: f, out: out}
	for _, c := range f.columns {
		g.columns = append(g.columns, newColumnChunk(c))
	}
	return g
}

// endRow follows the adding of a cell to each column.
func (g *rowGroup) endRow() error {
	held := 0
	for i := range g.columns {
		held += g.columns[i].held()
	}
	if g.rows++; held < rowGroupBytes && g.rows < mostGroupRows {
		return g.err
	}
	return g.flush()
}

func (g *rowGroup) flush() error {
	if g.rows == 0 || g.err != nil {
		return g.err
	}
	group := format.RowGroup{NumRows: g.rows}
	g.rows, g.bytes = 0, g.bytes[:0]
	for i := range g.columns {
		var meta format.ColumnMetaData
		g.bytes, meta = g.columns[i].finish(g.bytes)
		g.err = cmp.Or(g.err, g.columns[i].err)
		group.Columns = append(group.Columns, format.ColumnChunk{MetaData: meta})
		group.TotalByteSize += meta.TotalUncompressedSize
	}
	if g.err == nil {
		_, g.err = g.out.Write(g.bytes)
	}
	if g.err == nil { // the write has waited for this goroutine's turn, so the file is its own
		g.file.record(group, int64(len(g.bytes)))
	}
	return g.err
}

// record notes a row group that was just written, whose offsets count from its own start.
func (f *parquetFile) record(group format.RowGroup, length int64) {
	for i := range group.Columns {
		meta := &group.Columns[i].MetaData
		if meta.DataPageOffset > meta.DictionaryPageOffset {
			meta.DictionaryPageOffset += f.written
		} else {
			meta.DictionaryPageOffset = 0 // there is no dictionary
		}
		meta.DataPageOffset += f.written
	}
	group.FileOffset, group.TotalCompressedSize = f.written, length
	group.Ordinal = int16(min(len(f.meta.RowGroups), math.MaxInt16))
	f.meta.RowGroups = append(f.meta.RowGroups, group)
	f.meta.NumRows += group.NumRows
	f.written += length
}
