package flat

import (
	"math"
	"testing"
)

func TestOffsetsWiden(t *testing.T) {
	o := NewOffsets(0)
	for _, offset := range []int{7, math.MaxInt - 1, math.MaxInt} {
		o.Append(offset)
	}
	if start, end := o.Span(1); o.spans() != 3 || start != 7 || end != math.MaxInt-1 {
		t.Errorf("got %+v", o)
	}
}
