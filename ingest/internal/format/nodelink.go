package format

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// nodeLinkReader reads {"nodes": [...], "links": [...]}, as NetworkX, D3, Cytoscape.js and graphology write it.
type nodeLinkReader struct {
	*document
	decoder *json.Decoder
	input   *lineCounter
	order   []uint32 // the nodes as they stand in their list
	found   bool
}

// lineCounter knows the line of a place that the decoder has read but not long passed.
type lineCounter struct {
	io.LimitedReader // renewed at each value, so it bounds what the decoder buffers
	read             int64
	breaks           []int64 // the places of the line ends that are yet to be passed
	passed           int
}

func (c *lineCounter) Read(p []byte) (int, error) {
	n, err := c.LimitedReader.Read(p)
	for i, b := range p[:n] {
		if b == '\n' {
			c.breaks = append(c.breaks, c.read+int64(i))
		}
	}
	c.read += int64(n)
	return n, err
}

func (r *nodeLinkReader) line() int {
	c := r.input
	passed, _ := slices.BinarySearch(c.breaks, r.decoder.InputOffset())
	c.breaks, c.passed, c.N = c.breaks[passed:], c.passed+passed, text.MaxLineBytes
	return c.passed + 1
}

func readNodeLink(j Job) error {
	r := nodeLinkReader{document: newDocument(j), input: &lineCounter{LimitedReader: io.LimitedReader{R: j.Text, N: text.MaxLineBytes}}}
	r.decoder = json.NewDecoder(r.input)
	err := r.object(true)
	if _, more := r.decoder.Token(); err == nil && !errors.Is(more, io.EOF) {
		err = text.ErrorAt(0, "more follows the graph: save each in its own file")
	}
	_, explained := errors.AsType[*text.Fault](err)
	switch {
	case j.Text.Failure() != nil:
		err = j.Text.Failure()
	case r.input.N == 0:
		err = text.ErrorAt(0, "a JSON value is longer than the limit of %d MiB: look for a missing quote or bracket", text.MaxLineBytes>>20)
	case err != nil && !explained:
		err = text.ErrorAt(0, "the JSON is cut off or malformed (%s): export it again", text.Excerpt(err.Error()))
	case err == nil && !r.found:
		err = notNodeLink()
	}
	if err != nil {
		return text.Locate(err, "", r.line())
	}
	r.resolvePlaces()
	return r.deliver()
}

func notNodeLink() error {
	return text.ErrorAt(0, `JSON holds edges only as lists of objects under "nodes" and "links" or "edges": are --edges and --items swapped?`)
}

// object reads the outer object, or the one within it that Cytoscape.js calls "elements".
func (r *nodeLinkReader) object(outer bool) error {
	if token, err := r.decoder.Token(); err != nil || token != json.Delim('{') {
		return cmp.Or(err, notNodeLink())
	}
	for r.decoder.More() {
		key, err := r.decoder.Token()
		switch {
		case err != nil:
		case key == "nodes":
			err = r.list(r.node)
		case key == "links" || key == "edges":
			r.found, err = true, r.list(r.edge)
		case key == "elements" && outer:
			err = r.object(false)
		default:
			err = r.decoder.Decode(new(json.RawMessage))
		}
		if err != nil {
			return err
		}
	}
	_, err := r.decoder.Token()
	return err
}

type jsonFields map[string]json.RawMessage

func (r *nodeLinkReader) list(add func(jsonFields) error) error {
	if token, err := r.decoder.Token(); err != nil || token != json.Delim('[') {
		return cmp.Or(err, notNodeLink())
	}
	for r.decoder.More() {
		var fields jsonFields
		if err := r.decoder.Decode(&fields); err != nil {
			if _, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
				return notNodeLink()
			}
			return err
		}
		for _, wrapper := range []string{"data", "attributes"} {
			var inner jsonFields
			if fields[wrapper] != nil && json.Unmarshal(fields[wrapper], &inner) == nil {
				delete(fields, wrapper)
				maps.Copy(fields, inner)
			}
		}
		if err := add(fields); err != nil {
			return err
		}
	}
	_, err := r.decoder.Token()
	return err
}

// take removes and returns the first of these fields that is there.
func (f jsonFields) take(keys ...string) string {
	for _, key := range keys {
		if value, ok := f[key]; ok {
			delete(f, key)
			// D3 puts the node itself in the place of its id.
			var whole jsonFields
			if value[0] == '{' && json.Unmarshal(value, &whole) == nil {
				return whole.take("id", "key", "name")
			}
			return table.JSONName(value)
		}
	}
	return ""
}

func (r *nodeLinkReader) node(fields jsonFields) error {
	id := fields.take("id", "key")
	if id == "" && fields["name"] != nil {
		id = table.JSONName(fields["name"])
	}
	number, err := r.addNode(cmp.Or(id, strconv.Itoa(len(r.order))), r.line())
	r.order = append(r.order, number)
	fields.store(&r.ofNodes, number)
	return err
}

func (r *nodeLinkReader) edge(fields jsonFields) error {
	number, err := r.addEdge(fields.take("source", "from"), fields.take("target", "to"), r.line())
	fields.store(&r.ofEdges, number)
	return err
}

func (f jsonFields) store(among *attributes, owner uint32) {
	for _, key := range slices.Sorted(maps.Keys(f)) {
		a, value := among.of(key), f[key]
		switch value[0] {
		case '{':
			a.nested = true
		case '[':
			names, _ := table.JSONList(string(value))
			a.listed = true
			for _, name := range names {
				among.set(a, owner, name)
			}
		case 'n':
		default:
			if value[0] != '"' {
				a.kind = "number"
			}
			among.set(a, owner, table.JSONName(value))
		}
	}
}

// resolvePlaces allows for D3 and early NetworkX, whose links give the places of their ends in the list of nodes.
// That is the case when some ends are no node's id, and all are such places.
func (r *nodeLinkReader) resolvePlaces() {
	if !slices.ContainsFunc(r.nodes, func(n node) bool { return n.line == 0 }) {
		return
	}
	// The nodes that only links name go, so the others move up.
	var declared []node
	moved := make([]uint32, len(r.nodes))
	for number, n := range r.nodes {
		if moved[number] = uint32(len(declared)); n.line > 0 {
			declared = append(declared, n)
		}
	}
	edges := slices.Clone(r.edges)
	for i := range edges {
		for _, end := range []*uint32{&edges[i].source, &edges[i].target} {
			place, err := strconv.Atoi(r.nodes[*end].id)
			if err != nil || place < 0 || place >= len(r.order) {
				return
			}
			*end = moved[r.order[place]]
		}
	}
	for _, a := range r.ofNodes.all {
		for i := range a.values {
			a.values[i].owner = moved[a.values[i].owner]
		}
	}
	r.nodes, r.edges = declared, edges
	r.Note("the links' ends are read as places in the list of nodes, counted from 0")
}
