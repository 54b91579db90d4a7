package generate

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"strconv"
)

// Streamed is a model that writes its two files as it goes.
type Streamed func(ctx context.Context, seed int64, scale float64, edges, items io.Writer) error

// arrival appends the earlier neighbours of a new vertex, and its items.
type arrival func(v int, earlier []uint32, held []uint16) ([]uint32, []uint16)

// writeArrivals writes an instance as it grows, each edge once, and so need not hold it.
func writeArrivals(ctx context.Context, vertices int, edges, items io.Writer, arrive arrival) error {
	edgeRows, itemRows := bufio.NewWriterSize(edges, 1<<18), bufio.NewWriterSize(items, 1<<18)
	var name []byte
	var earlier []uint32
	var held []uint16
	for v := range vertices {
		earlier, held = arrive(v, earlier[:0], held[:0])
		name = strconv.AppendInt(name[:0], int64(v+1), 10)
		rows := edgeRows.AvailableBuffer()
		for _, u := range earlier {
			rows = append(strconv.AppendInt(rows, int64(u+1), 10), "\t1\t"...)
			rows = append(append(rows, name...), '\n')
		}
		_, edgeErr := edgeRows.Write(rows)
		_, itemErr := itemRows.Write(appendItemRow(itemRows.AvailableBuffer(), v, held))
		if err := cmp.Or(edgeErr, itemErr, ctx.Err()); err != nil {
			return err
		}
	}
	return cmp.Or(edgeRows.Flush(), itemRows.Flush())
}
