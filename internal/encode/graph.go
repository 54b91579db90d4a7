package encode

import (
	"strconv"

	"github.com/cooma/cooma/internal/sorted"
)

// graphEncoder is what GraphML and DOT have in common.
type graphEncoder struct {
	Layout
	buffer
	members sorted.Ranks // the vertices of the current row
	linked  []uint32
}

// nodePrefix begins the ids of a connector's nodes, which tell its copy of a vertex from the others.
func nodePrefix(number int64) string { return "c" + strconv.FormatInt(number, 10) + "v" }

func (e *graphEncoder) addID(v uint32) { e.held = strconv.AppendUint(e.held, uint64(v), 10) }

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
	for i, v := range ids {
		if e.Successors != nil {
			e.findLinked(e.Successors(v), ids)
		} else {
			e.findLinked(e.Graph.Neighbours(v), ids[i+1:])
		}
		for _, u := range e.linked {
			e.add(before)
			e.addID(v)
			e.add(between)
			e.addID(u)
			e.add(after)
		}
		if err := e.spill(); err != nil {
			return err
		}
	}
	return nil
}

// findLinked lists the adjacent vertices that are among the last so many members. It does not read all those of a hub.
func (e *graphEncoder) findLinked(adjacent, last []uint32) {
	if e.linked = e.linked[:0]; len(adjacent) > 8*len(last) {
		e.linked = sorted.Intersect(e.linked, last, adjacent)
		return
	}
	for _, u := range adjacent {
		if u < last[0] || u > last[len(last)-1] {
			continue
		}
		if _, member := e.members.Of(u); member == 1 {
			e.linked = append(e.linked, u)
		}
	}
}
