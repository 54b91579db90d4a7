package format

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"slices"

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
	*text.Meter // renewed at each value, so it bounds what the decoder buffers
	read        int64
	breaks      []int64 // the places of the line ends that are yet to be passed
	passed      int
}

func (c *lineCounter) Read(p []byte) (int, error) {
	n, err := c.Meter.Read(p)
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
	c.Renew()
	return c.passed + 1
}

func readNodeLink(j Job) error {
	r := nodeLinkReader{document: newDocument(j), input: &lineCounter{Meter: j.Meter(j.Text)}}
	r.decoder = json.NewDecoder(r.input)
	err := r.object(true)
	if _, more := r.decoder.Token(); err == nil && !errors.Is(more, io.EOF) {
		err = text.ErrorAt(0, "more follows the graph: save each in its own file")
	}
	_, explained := errors.AsType[*text.Fault](err)
	switch {
	case r.input.Err != nil:
		err = r.input.Err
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
	return text.ErrorAt(0, `JSON holds edges only as records, such as {"source": "a", "target": "b"}, in a list, a line each, or under "links" or "edges": are --edges and --items swapped? `+fromPandas)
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
