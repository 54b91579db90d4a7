package graph

import (
	"encoding/binary"
	"errors"
)

// The binary form is a sequence of unsigned varints and name bytes:
//
//	version (1)
//	vertex names: their count, the length of each, then all their bytes
//	item names:   likewise
//	neighbours:   the total count, then for each vertex a count and its list
//	items:        likewise
//
// A list holds each value's distance from the least that it could be: 3 4 9 is 3 0 4.
const binaryVersion = 1

var errBinary = errors.New("graph: not a valid binary instance")

// MarshalBinary encodes the instance. Equal instances give equal bytes.
func (g *Graph) MarshalBinary() ([]byte, error) {
	data := make([]byte, 0, 3*len(g.neighbours.values)+2*len(g.items.values)+12*g.NumVertices())
	data = append(data, binaryVersion)
	for _, list := range []names{g.vertexNames, g.itemNames} {
		data = binary.AppendUvarint(data, uint64(len(list)))
		for _, name := range list {
			data = binary.AppendUvarint(data, uint64(len(name)))
		}
		for _, name := range list {
			data = append(data, name...)
		}
	}
	for _, l := range []*lists{&g.neighbours, &g.items} {
		data = binary.AppendUvarint(data, uint64(len(l.values)))
		for v := range uint32(g.NumVertices()) {
			data = binary.AppendUvarint(data, uint64(len(l.at(v))))
			least := uint32(0)
			for _, value := range l.at(v) {
				data = binary.AppendUvarint(data, uint64(value-least))
				least = value + 1
			}
		}
	}
	return data, nil
}

// UnmarshalBinary makes g the instance that MarshalBinary encoded.
func (g *Graph) UnmarshalBinary(data []byte) error {
	d := decoder{data: data}
	if d.below(binaryVersion+1) != binaryVersion {
		return errBinary
	}
	var decoded Graph
	decoded.vertexNames = d.names()
	decoded.itemNames = d.names()
	decoded.neighbours = d.lists(decoded.NumVertices(), decoded.NumVertices())
	decoded.items = d.lists(decoded.NumVertices(), decoded.NumItems())
	if d.failed || len(d.data) > 0 {
		return errBinary
	}
	*g = decoded
	return nil
}

// decoder yields zeros once it has failed, so callers check only at the end.
type decoder struct {
	data   []byte
	failed bool
}

func (d *decoder) below(limit int) int {
	value, n := binary.Uvarint(d.data)
	if n <= 0 || limit <= 0 || value >= uint64(limit) {
		d.data, d.failed = nil, true
		return 0
	}
	d.data = d.data[n:]
	return int(value)
}

// count reads a number of things that each take a byte or more of what is left.
func (d *decoder) count() int { return d.below(len(d.data)) }

func (d *decoder) names() names {
	lengths, total := make([]int, d.count()), 0
	for i := range lengths {
		lengths[i] = d.count()
		total += lengths[i]
	}
	if total > len(d.data) {
		d.data, d.failed = nil, true
		return nil
	}
	text, list := string(d.data[:total]), make(names, len(lengths))
	d.data = d.data[total:]
	for i, length := range lengths {
		list[i], text = text[:length], text[length:]
	}
	return list
}

func (d *decoder) lists(vertices, limit int) lists {
	l := lists{starts: make([]int, vertices+1), values: make([]uint32, 0, d.count())}
	for v := range vertices {
		l.values = d.appendList(l.values, d.count(), limit)
		l.starts[v+1] = len(l.values)
	}
	return l
}

// appendList decodes varints of one and two bytes itself: every query waits for this loop.
func (d *decoder) appendList(values []uint32, count, limit int) []uint32 {
	data, least := d.data, uint64(0)
	for range count {
		var gap uint64
		var n int
		if len(data) >= 2 && data[0]&data[1] < 0x80 {
			more := uint64(data[0] >> 7)
			gap, n = uint64(data[0]&0x7f)|uint64(data[1])<<7*more, 1+int(more)
		} else {
			gap, n = binary.Uvarint(data)
		}
		if n <= 0 || gap >= uint64(limit)-least {
			d.data, d.failed = nil, true
			return values
		}
		values, data = append(values, uint32(least+gap)), data[n:]
		least += gap + 1
	}
	d.data = data
	return values
}
