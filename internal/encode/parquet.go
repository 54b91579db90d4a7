package encode

import (
	"bufio"
	"reflect"
	"strings"
	"unsafe"

	"github.com/parquet-go/parquet-go"
)

// A row group is held in memory until it is written, so it ends at about this many bytes before compression.
const rowGroupBytes = 16 << 20

type parquetEncoder struct {
	Layout
	out    *bufio.Writer
	writer *parquet.GenericWriter[parquet.Row]
	cells  []Cell
	row    [1]parquet.Row
	held   int
}

func newParquetEncoder(out *bufio.Writer, layout Layout) *parquetEncoder {
	schema := parquetSchema(layout.flatColumns())
	return &parquetEncoder{Layout: layout, out: out, writer: parquet.NewGenericWriter[parquet.Row](out, schema, parquet.Compression(&parquet.Zstd))}
}

// parquetSchema goes by way of a struct, since the library sorts the columns of a group by name.
func parquetSchema(columns []Column) *parquet.Schema {
	fields := make([]reflect.StructField, len(columns))
	for i, c := range columns {
		kind, options := reflect.TypeFor[float64](), ""
		switch c.Like.kind {
		case intCell:
			kind = reflect.TypeFor[int64]()
		case textCell:
			kind = reflect.TypeFor[string]()
		case listCell:
			kind, options = reflect.TypeFor[[]string](), ",list"
		}
		fields[i] = reflect.StructField{Name: strings.ToUpper(c.Name), Type: kind, Tag: reflect.StructTag(`parquet:"` + c.Name + options + `"`)}
	}
	return parquet.NewSchema("connector", parquet.SchemaOf(reflect.New(reflect.StructOf(fields)).Interface()))
}

func (e *parquetEncoder) write(r *Row) error {
	e.cells = e.appendFlat(e.cells[:0], r)
	row := e.row[0][:0]
	for column := range e.cells {
		switch c := &e.cells[column]; c.kind {
		case intCell:
			row = append(row, parquet.Int64Value(int64(c.integer)).Level(0, 0, column))
		case textCell:
			row = append(row, e.text(c.text).Level(0, 0, column))
		case listCell:
			if len(c.list) == 0 {
				row = append(row, parquet.NullValue().Level(0, 0, column)) // an empty list
			}
			for i, name := range c.list {
				row = append(row, e.text(name).Level(min(i, 1), 1, column))
			}
		default:
			row = append(row, parquet.DoubleValue(c.float).Level(0, 0, column))
		}
	}
	e.row[0], e.held = row, e.held+4*len(row)
	if _, err := e.writer.WriteRows(e.row[:]); err != nil || e.held < rowGroupBytes {
		return err
	}
	e.held = 0
	return e.writer.Flush()
}

// text lends the bytes of a name to the writer, which only copies them. Readers refuse a file with a string that is not UTF-8.
func (e *parquetEncoder) text(s string) parquet.Value {
	s = strings.ToValidUTF8(s, "\uFFFD")
	e.held += len(s)
	return parquet.ByteArrayValue(unsafe.Slice(unsafe.StringData(s), len(s)))
}

func (e *parquetEncoder) close() error {
	if err := e.writer.Close(); err != nil {
		return err
	}
	return e.out.Flush()
}
