package pages

import "golang.org/x/sys/cpu"

// vectorOverrun is the most that gapsAVX2 writes past the gaps.
const vectorOverrun = 32

func appendGaps(dst []byte, vertices []uint32, least uint32) []byte {
	if n := len(vertices); cpu.X86.HasAVX2 && n > 0 && vertices[n-1] < 1<<28 && cap(dst)-len(dst) >= 4*n+vectorOverrun {
		return dst[:len(dst)+gapsAVX2(&dst[:len(dst)+1][len(dst)], vertices, least, &packings)]
	}
	return appendGapsInGo(dst, vertices, least)
}

//go:noescape
func gapsAVX2(dst *byte, vertices []uint32, least uint32, table *[256]packing) (bytes int)

// packing moves the bytes of four varints together, the highest of each first.
type packing struct {
	shuffle [16]byte
	bytes   uint64
	_       uint64
}

// packings has, in bit i and bit 4+i of its index, the low and the high bit of the further bytes of varint i.
var packings = func() (table [256]packing) {
	for index := range table {
		p := &table[index]
		for i := range 4 {
			for further := index>>i&1 + index>>(4+i)&1*2; further >= 0; further-- {
				p.shuffle[p.bytes] = byte(4*i + further)
				p.bytes++
			}
		}
	}
	return table
}()
