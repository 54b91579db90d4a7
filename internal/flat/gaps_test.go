package flat

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"testing"
)

func TestGapsAreOrdinaryVarints(t *testing.T) {
	for shift := range 31 {
		for _, gap := range []uint32{1<<shift - 1, 1 << shift} {
			list, got := []uint32{gap, gap + 1, gap + 202}, make([]uint32, 3)
			data := AppendList(nil, list)
			if want := append(binary.AppendUvarint([]byte{3}, uint64(gap)), 0, 0xc8, 1); !bytes.Equal(data, want) {
				t.Fatalf("%v gives % x", list, data)
			}
			if rest, ok := ReadGaps(got, data[1:], math.MaxInt32); !ok || len(rest) > 0 || !slices.Equal(got, list) {
				t.Fatalf("%v comes back as %v", list, got)
			}
			_, short := ReadGaps(got, data[1:len(data)-1], math.MaxInt32)
			if _, high := ReadGaps(got, data[1:], int(list[2])); short || high {
				t.Fatalf("%v: accepted when cut short: %v; at the limit: %v", list, short, high)
			}
		}
	}
}
