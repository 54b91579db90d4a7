package format

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// nodeLinkReader reads {"nodes": [...], "links": [...]}, as NetworkX, D3, Cytoscape.js and graphology write it.
// It also reads the plainer JSON of jsonedges.go.
type nodeLinkReader struct {
	*Document
	decoder *json.Decoder
	input   *lineCounter
	order   []uint32 // the nodes as they stand in their list
	found   bool     // a list of edges

	others     []jsonMember // until that is found
	pairLength int          // of the first edge that is a list
}

// lineCounter knows the line of a place that the decoder has read but not long passed.
type lineCounter struct {
	*text.TokenLimiter // renewed at each value, so it bounds what the decoder buffers
	read               int64
	breaks             []int64 // the places of the line ends that are yet to be passed
	passed             int
}

func (c *lineCounter) Read(p []byte) (int, error) {
	n, err := c.TokenLimiter.Read(p)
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
	c.breaks, c.passed = c.breaks[passed:], c.passed+passed
	c.NextToken()
	return c.passed + 1
}

func parseJSONEdges(d *Document) error {
	r := &nodeLinkReader{Document: d, input: &lineCounter{TokenLimiter: d.TokenLimiter(d.Text)}}
	r.decoder = json.NewDecoder(r.input)
	err := r.whole()
	if _, more := r.decoder.Token(); err == nil && !errors.Is(more, io.EOF) {
		err = text.Errorf(0, "several-graphs", "more follows the graph: save each in its own file")
	}
	_, explained := errors.AsType[*diagnostic.Diagnostic](err)
	switch {
	case r.input.Err != nil:
		err = r.input.Err
	case err != nil && !explained:
		err = text.Errorf(0, "cut-off", "the JSON is cut off or malformed (%s): export it again",
			text.Excerpt(err.Error()))
	case err == nil && !r.found:
		err = r.adjacency()
	case err == nil && len(r.order) > 0:
		r.resolvePlaces()
	}
	return text.Locate(err, "", r.line())
}

func notJSONEdges() error {
	return text.Errorf(0, "not-json-edges", `JSON holds edges as pairs, as each vertex with a list of its neighbours, `+
		`or as records, such as {"source": "a", "target": "b"}, in a list, a line each, or under "links" or "edges": `+
		"%s "+fromPandas, askSwapped)
}

// beginsAsPairLines recognises JSON Lines with a pair on each.
var beginsAsPairLines = signature(`^\s*\[ *["\d-].*\]\s*\n\s*\[`)

func (r *nodeLinkReader) whole() error {
	if beginsAsPairLines(r.Text.Rest) {
		r.found, r.Report.Layout = true, jsonLayout
		return r.values(r.edge, r.pair)
	}
	token, err := r.decoder.Token()
	switch {
	case token == json.Delim('{'):
		return r.members(true)
	case token == json.Delim('['):
		r.found, r.Report.Layout = true, jsonLayout
		return r.elements(r.edge, r.pair)
	}
	return cmp.Or(err, notJSONEdges())
}

// members reads the rest of the outer object, or of the one within it that Cytoscape.js calls "elements".
func (r *nodeLinkReader) members(outer bool) error {
	for r.decoder.More() {
		key, err := r.decoder.Token()
		switch {
		case err != nil:
		case key == "nodes":
			err = r.list(r.node, r.bareNode)
		case key == "links" || key == "edges":
			r.found, r.others, err = true, nil, r.list(r.edge, r.pair)
		case key == "adjacency" && len(r.order) > 0:
			r.found, r.others, err = true, nil, r.adjacencyRows()
		case key == "elements" && outer:
			if err = r.open('{'); err == nil {
				err = r.members(false)
			}
		default:
			err = r.other(fmt.Sprint(key))
		}
		if err != nil {
			return err
		}
	}
	_, err := r.decoder.Token()
	return err
}

// other reads a member that tells the direction, or that may be a vertex with its neighbours.
func (r *nodeLinkReader) other(key string) error {
	m := jsonMember{key: key, line: r.line()}
	if err := r.decoder.Decode(&m.value); err != nil {
		return err
	}
	var options struct{ Type string } // graphology's
	if key == "directed" {
		r.direction = directionWords[string(m.value)]
	} else if key == "options" && json.Unmarshal(m.value, &options) == nil {
		r.direction = cmp.Or(directionWords[options.Type], r.direction)
	}
	if !r.found {
		r.others, r.held = append(r.others, m), r.held+valueBytes+int64(len(m.value))
	}
	return r.checkSize(0)
}

func (r *nodeLinkReader) open(bracket json.Delim) error {
	if token, err := r.decoder.Token(); err != nil || token != bracket {
		return cmp.Or(err, notJSONEdges())
	}
	return nil
}

type jsonFields map[string]json.RawMessage

func (r *nodeLinkReader) list(addObject func(jsonFields) error, addOther func(json.RawMessage) error) error {
	if err := r.open('['); err != nil {
		return err
	}
	return r.elements(addObject, addOther)
}

// elements reads the rest of a list.
func (r *nodeLinkReader) elements(addObject func(jsonFields) error, addOther func(json.RawMessage) error) error {
	if err := r.values(addObject, addOther); err != nil {
		return err
	}
	_, err := r.decoder.Token()
	return err
}

// values reads up to a closing bracket, or to the end of the file.
func (r *nodeLinkReader) values(addObject func(jsonFields) error, addOther func(json.RawMessage) error) error {
	for r.decoder.More() {
		var element jsonElement
		err := r.decoder.Decode(&element)
		if err == nil && element.fields != nil {
			err = addObject(element.fields.unwrapped())
		} else if err == nil {
			err = addOther(element.other)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// jsonElement is an object, or else any other value.
type jsonElement struct {
	fields jsonFields
	other  json.RawMessage
}

func (e *jsonElement) UnmarshalJSON(data []byte) error {
	if data[0] == '{' {
		return json.Unmarshal(data, &e.fields)
	}
	return e.other.UnmarshalJSON(data)
}

// unwrapped lifts the fields that Cytoscape.js and graphology keep in an inner object.
func (f jsonFields) unwrapped() jsonFields {
	for _, wrapper := range []string{"data", "attributes"} {
		var inner jsonFields
		if f[wrapper] != nil && json.Unmarshal(f[wrapper], &inner) == nil {
			delete(f, wrapper)
			maps.Copy(f, inner)
		}
	}
	return f
}
