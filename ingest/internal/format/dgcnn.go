package format

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// The benchmarks of graph learning that come with DGCNN and GIN name no vertex in a row:
//
//	1          the number of graphs
//	3 0        the vertices of the first, and its class
//	7 2 1 2    vertex 0: a tag, the number of its neighbours, and those; perhaps then some measures
//	7 1 0
//	4 1 0

// beginsAsDGCNN reports whether each sampled row of the first graph counts its neighbours.
func beginsAsDGCNN(start string) bool {
	const fewestRows = 3
	lines := text.FirstLines(start, text.MinSampleLines)
	if len(lines) < 2+fewestRows {
		return false
	}
	_, vertices, ok := dgcnnCounts(lines[0].Text, lines[1].Text)
	if !ok || vertices < fewestRows {
		return false
	}
	// The last sampled line may be cut short.
	for _, l := range lines[2:min(max(len(lines)-1, 2+fewestRows), 2+vertices)] {
		if _, ok := dgcnnNeighbours(l.Text, vertices); !ok {
			return false
		}
	}
	return true
}

func dgcnnCounts(first, second string) (graphs, vertices int, ok bool) {
	graphs, err := strconv.Atoi(text.Trim(first))
	fields := strings.Fields(second)
	if err != nil || graphs < 1 || len(fields) != 2 {
		return 0, 0, false
	}
	vertices, err = strconv.Atoi(fields[0])
	return graphs, vertices, err == nil
}

func dgcnnNeighbours(row string, vertices int) (neighbours []string, ok bool) {
	fields := strings.Fields(row)
	if len(fields) < 2 {
		return nil, false
	}
	count, err := strconv.Atoi(fields[1])
	if err != nil || count < 0 || count > len(fields)-2 {
		return nil, false
	}
	for i, field := range fields[2:] {
		u, err := strconv.Atoi(field)
		if isVertex := err == nil && u >= 0 && u < vertices; i < count && !isVertex || i >= count && err == nil {
			return nil, false
		}
	}
	return fields[2 : 2+count], true
}

func readDGCNN(j Job) error {
	if j.Forced.Where != nil && !j.Forced.Several {
		return diagnostic.Errorf("unused-option", "its edges have no columns to test: drop %s", j.option("where"))
	}
	j.Traits.Direction = Undirected
	lines := text.LineReader{Text: j.Text}
	first, _ := lines.Next()
	second, _ := lines.Next()
	graphs, vertices, ok := dgcnnCounts(first.Text, second.Text)
	switch {
	case !ok:
		return diagnostic.Errorf("malformed", "it does not begin with a count of graphs and one of vertices: drop %s",
			j.option("layout"))
	case graphs > 1:
		return text.Errorf(1, "several-graphs", "it holds %d graphs, and each numbers its vertices from 0: "+
			"save each in its own file", graphs)
	}
	s, v := j.Collector.Reading(text.EdgeRole, "").Sink(), 0
	for l, more := lines.Next(); more; l, more = lines.Next() {
		neighbours, ok := dgcnnNeighbours(l.Text, vertices)
		if !ok {
			return text.Errorf(l.Number, "malformed", "%s is not a tag, a count and that many vertices below %d: "+
				"mend the row", text.Excerpt(l.Text), vertices)
		}
		head := s.Head(strconv.Itoa(v))
		for _, name := range neighbours {
			s.Add(head, name)
		}
		v++
	}
	if err := cmp.Or(lines.Err, s.Err); err != nil || v == vertices {
		return err
	}
	return diagnostic.Errorf("cut-off", "it has rows for %d vertices, and its top says %d: "+
		"fetch the file again, or mend that count", v, vertices)
}
