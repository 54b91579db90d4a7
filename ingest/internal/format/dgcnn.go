package format

import (
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// beginsAsDGCNN recognises the benchmarks of DGCNN and GIN, which would otherwise pass for lists of neighbours:
//
//	1          the number of graphs
//	3 0        the vertices of the first, and its class
//	7 2 1 2    vertex 0: a tag, the number of its neighbours, and those; perhaps then some measures
//	7 1 0
//	4 1 0
func beginsAsDGCNN(start string) bool {
	const fewestRows = 3
	if !beginsWithTwoCounts(start) {
		return false
	}
	lines := text.FirstLines(start, text.MinSampleLines)
	vertices, _ := strconv.Atoi(strings.Fields(lines[1].Text)[0]) // the signature has checked it
	if min(vertices, len(lines)-2) < fewestRows {
		return false
	}
	// The last sampled line may be cut short.
	for _, l := range lines[2:min(max(len(lines)-1, 2+fewestRows), 2+vertices)] {
		var integers []int
		for field := range strings.FieldsSeq(l.Text) {
			if n, err := strconv.Atoi(field); err == nil {
				integers = append(integers, n)
			}
		}
		if len(integers) < 2 || integers[1] != len(integers)-2 {
			return false
		}
	}
	return true
}

var beginsWithTwoCounts = signature(`^[1-9]\d*[ \t]*\n+\d{1,9}[ \t]+\S+[ \t]*\n`)
