package encode

import (
	"strconv"
	"unsafe"

	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
)

// graphEncoder is what GraphML and DOT have in common.
type graphEncoder struct {
	Layout
	buffer
	members sorted.Ranks // the vertices of the current row
	linked  []uint32

	// Texts that a row repeats. The prefix begins the ids of its nodes, and tells its copy of a vertex from the others.
	prefix, common []byte
}

func (e *graphEncoder) beginRow(number int64) {
	e.prefix = append(strconv.AppendInt(append(e.prefix[:0], 'c'), number, 10), 'v')
}

func (e *graphEncoder) appendID(out []byte, v uint32) []byte {
	return strconv.AppendUint(append(out, e.prefix...), uint64(v), 10)
}

// addLinks writes each edge of a connector, or each arc if the graph is directed, as two ids among three texts.
func (e *graphEncoder) addLinks(r *Row, before, between, after string) error {
	ids := r.VertexIDs
	if len(ids) < 2 {
		return e.err
	}
	if last := int(ids[len(ids)-1]); last>>sorted.RankShift >= len(e.members) {
		e.members = sorted.NewRanks(2 * last)
	}
	e.members.Enter(ids)
	defer e.members.Leave(ids)
	adjacent := e.Successors
	if adjacent == nil {
		adjacent = e.Graph.Neighbours
	}
	var lists [prefetch.Batch][]uint32
	for i, v := range ids {
		if i%len(lists) == 0 {
			for k, next := range prefetch.Next(ids, i) {
				lists[k] = adjacent(next)
				prefetch.One(unsafe.SliceData(lists[k]))
			}
		}
		if e.Successors != nil {
			e.findLinked(lists[i%len(lists)], ids)
		} else {
			e.findLinked(lists[i%len(lists)], ids[i+1:])
		}
		if len(e.linked) > 0 {
			e.common = append(append(e.appendID(append(e.common[:0], before...), v), between...), e.prefix...)
		}
		for _, u := range e.linked {
			e.held = append(strconv.AppendUint(append(e.held, e.common...), uint64(u), 10), after...)
		}
		if err := e.spill(); err != nil {
			return err
		}
	}
	return nil
}

// findLinked lists the adjacent vertices that are among the last so many members. It does not read all those of a hub.
func (e *graphEncoder) findLinked(adjacent, last []uint32) {
	if len(adjacent) > 8*len(last) || len(last) == 0 {
		e.linked = sorted.Intersect(e.linked[:0], last, adjacent)
		return
	}
	linked, n, least, greatest := sorted.Resized(e.linked, len(adjacent)), uint32(0), last[0], last[len(last)-1]
	for _, u := range adjacent {
		if u-least <= greatest-least {
			_, member := e.members.Of(u)
			linked[n], n = u, n+member
		}
	}
	e.linked = linked[:n]
}
