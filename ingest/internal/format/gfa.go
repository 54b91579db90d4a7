package format

import (
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// gfaReader reads Graphical Fragment Assembly, versions 1 and 2.
// Segments are vertices, and overlaps are edges whatever their strands.
type gfaReader struct {
	*Document
	gaps int
}

func readGFA(j Job) error {
	r := gfaReader{Document: newDocument(j)}
	r.direction = Undirected
	lines := text.LineReader{Text: j.Text}
	for l, ok := lines.Next(); ok; l, ok = lines.Next() {
		if err := r.record(l); err != nil {
			return text.Locate(err, "", l.Number)
		}
	}
	if lines.Err != nil {
		return lines.Err
	}
	for _, n := range r.nodes {
		if n.line == 0 {
			r.Warnf("undeclared-segment", "links name segments that have no S line, such as %s: is the file cut off?",
				text.Excerpt(n.id))
			break
		}
	}
	if r.gaps > 0 {
		r.Notef("gaps-ignored", "its %d jumps or gaps are not edges", r.gaps)
	}
	return r.Deliver()
}

func (r *gfaReader) record(l text.Line) error {
	const mostFields = 64
	fields := strings.SplitN(text.Trim(l.Text), "\t", mostFields)
	switch kind := fields[0]; {
	case kind == "S" && len(fields) >= 2:
		return r.segment(fields[1], fields[2:], l.Number)
	case (kind == "L" || kind == "C") && len(fields) >= 5 && isStrand(fields[2]) && isStrand(fields[4]):
		return r.overlap(fields[1], fields[3], fields[5:], l.Number)
	case kind == "E" && len(fields) >= 4 && isStranded(fields[2]) && isStranded(fields[3]):
		return r.overlap(fields[2][:len(fields[2])-1], fields[3][:len(fields[3])-1], fields[4:], l.Number)
	case kind == "J" || kind == "G":
		r.gaps++
	case len(kind) != 1 || strings.ContainsAny(kind, "SLCE"):
		return text.Errorf(0, "malformed", "%s is no whole record of GFA, with tabs between its fields: "+
			"mend it, or fetch the file again", text.Excerpt(l.Text))
	}
	return nil
}

func isStrand(field string) bool { return field == "+" || field == "-" }

func isStranded(name string) bool { return name != "" && isStrand(name[len(name)-1:]) }

// segment keeps the sequence as an attribute, since pyseer and unitig-caller name a unitig by it, on either strand.
func (r *gfaReader) segment(name string, rest []string, line int) error {
	number, err := r.addNode(strings.Clone(name), line)
	if len(rest) > 1 && strings.Trim(rest[0], "0123456789") == "" { // version 2 has the length first
		rest = rest[1:]
	}
	if len(rest) == 0 || rest[0] == "*" || len(rest[0]) > text.MaxNameBytes {
		return err
	}
	sequence := reverseComplement(rest[0])
	if !r.Collector.Lists(sequence) {
		sequence = strings.Clone(rest[0])
	}
	r.ofNodes.set(r.ofNodes.of("sequence"), number, sequence)
	return err
}

func reverseComplement(sequence string) string {
	other := make([]byte, len(sequence))
	for i := range other {
		other[i] = sequence[len(sequence)-1-i]
		if at := strings.IndexByte("ACGTacgt", other[i]); at >= 0 {
			other[i] = "TGCAtgca"[at]
		}
	}
	return string(other)
}

// overlap keeps the tags, such as RC:i:12, for conditions.
func (r *gfaReader) overlap(from, to string, rest []string, line int) error {
	number, err := r.addEdge(strings.Clone(from), strings.Clone(to), line)
	for _, tag := range rest {
		if len(tag) >= len("RC:i:") && tag[2] == ':' && tag[4] == ':' {
			tag = strings.Clone(tag)
			r.ofEdges.set(r.ofEdges.of(tag[:2]), number, tag[5:])
		}
	}
	return err
}
