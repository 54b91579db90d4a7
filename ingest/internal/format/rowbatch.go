package format

import (
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/text"
)

// rowBatch gathers vertices with their items, so that the sink can look many names up at once.
// A name that the sink might refuse goes to it directly, so that the refusal has the right line.
type rowBatch struct {
	sink         *collect.Sink
	heads, tails []string
	ends         []int

	head    string
	batched bool // the head is the last of heads
}

const batchNames = 1 << 10

func isOrdinaryName(name string) bool {
	return name != "" && len(name) <= text.MaxNameBytes && strings.IndexByte(name, '\n') < 0
}

// begin starts the row of a vertex.
func (b *rowBatch) begin(head string) {
	if len(b.heads)+len(b.tails) >= batchNames {
		b.flush()
	}
	if b.head, b.batched = head, b.sink.TakesRows() && isOrdinaryName(head); b.batched {
		b.heads, b.ends = append(b.heads, head), append(b.ends, len(b.tails))
	} else {
		b.sink.Head(head)
	}
}

// add gives the row's vertex an item, unless its name is empty.
func (b *rowBatch) add(name string) {
	switch {
	case b.batched && isOrdinaryName(name):
		if len(b.tails) >= batchNames {
			b.begin(b.head)
		}
		b.tails = append(b.tails, name)
		b.ends[len(b.ends)-1]++
	case name != "":
		b.sink.Add(b.sink.Head(b.head), name)
	}
}

func (b *rowBatch) flush() {
	if len(b.heads) > 0 {
		b.sink.AddRows(b.heads, b.tails, b.ends)
	}
	b.heads, b.tails, b.ends = b.heads[:0], b.tails[:0], b.ends[:0]
}
