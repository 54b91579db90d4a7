package parquet

import (
	"errors"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// footer is the little that is needed of parquet.thrift's FileMetaData. The whole takes ten times the memory.
type footer struct {
	Schema    []format.SchemaElement `thrift:"2,required"`
	Rows      int64                  `thrift:"3,required"`
	RowGroups []rowGroup             `thrift:"4,required"`
	Notes     []note                 `thrift:"5,optional"`
}

type note struct {
	Key   string `thrift:"1,required"`
	Value string `thrift:"2,optional"`
}

type rowGroup struct {
	Chunks []chunk `thrift:"1,required"`
	Rows   int64   `thrift:"3,required"`
}

type chunk struct {
	Meta chunkMeta `thrift:"3,optional"`
}

type chunkMeta struct {
	Codec      format.CompressionCodec `thrift:"4,required"`
	Values     int64                   `thrift:"5,required"`
	Bytes      int64                   `thrift:"7,required"`
	Data       int64                   `thrift:"9,required"`
	Dictionary int64                   `thrift:"11,optional"`
}

const maxMetadataDepth = 16

// unmarshal decodes the start of data, and returns how many bytes that took.
func unmarshal[T footer | format.PageHeader](data []byte, into *T) (int, error) {
	var protocol thrift.CompactProtocol
	trial := protocol.NewReaderFromBytes(data)
	if err := passOver(trial, thrift.STRUCT, 0); err != nil {
		return 0, err
	}
	return trial.BytesRead(), thrift.NewDecoder(protocol.NewReaderFromBytes(data)).Decode(into)
}

// passOver walks a value without keeping it.
// That proves its lists as long as they claim, before the decoder allocates for them.
func passOver(r thrift.Reader, kind thrift.Type, depth int) (err error) {
	switch {
	case depth > maxMetadataDepth:
		return errors.New("its metadata nests too deep")
	case kind == thrift.TRUE || kind == thrift.FALSE || kind == thrift.I8:
		_, err = r.ReadInt8()
	case kind == thrift.I16 || kind == thrift.I32 || kind == thrift.I64:
		_, err = r.ReadInt64()
	case kind == thrift.DOUBLE:
		_, err = r.ReadFloat64()
	case kind == thrift.BINARY:
		_, err = r.ReadBytes()
	case kind == thrift.LIST:
		var list thrift.List
		for list, err = r.ReadList(); err == nil && list.Size > 0; list.Size-- {
			err = passOver(r, list.Type, depth+1)
		}
	case kind == thrift.STRUCT:
		for err == nil {
			var field thrift.Field
			if field, err = r.ReadField(); err != nil || field.Type == thrift.STOP {
				break
			}
			if field.Type != thrift.TRUE && field.Type != thrift.FALSE { // whose type is their value
				err = passOver(r, field.Type, depth+1)
			}
		}
	default:
		return errors.New("its metadata has a value of no known type")
	}
	return err
}
