package format

import (
	"bufio"
	"cmp"
	"errors"
	"html"
	"io"
	"regexp"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// gmlReader reads the Graph Modelling Language: keys, each with a number, a "string" or a [list] of more keys.
type gmlReader struct {
	*Document
	in     *bufio.Reader
	line   int
	graphs int
}

type gmlToken struct {
	text   string
	quoted bool
}

func (t gmlToken) is(mark string) bool { return !t.quoted && t.text == mark }

type gmlField struct {
	key string
	gmlToken
}

func ignoreField(gmlField) error { return nil }

func parseGML(d *Document) error {
	r := gmlReader{Document: d, in: bufio.NewReader(d.Text), line: 1}
	r.direction = Undirected // unless it says otherwise, by the specification
	err := r.list(true, func(key string) error {
		if !strings.EqualFold(key, "graph") {
			return r.skip()
		}
		if r.graphs++; r.graphs > 1 {
			return text.Errorf(0, "several-graphs", "a second graph begins here: save each in its own file")
		}
		return r.list(false, r.member, r.graphField)
	}, ignoreField)
	if err == nil && r.graphs == 0 {
		err = text.Errorf(0, "wrong-layout", "it has no graph [ ... ], so it is not GML: drop %s", d.option("layout"))
	}
	if err != nil {
		return text.Locate(cmp.Or(d.Text.Failure(), err), "", r.line)
	}
	return nil
}

func (r *gmlReader) graphField(f gmlField) error {
	if strings.EqualFold(f.key, "directed") {
		r.direction = directionOf(f.text != "0")
	}
	return nil
}

// list reads keys up to the closing bracket, or at the top up to the end.
// It calls inner just inside each list among the values.
func (r *gmlReader) list(top bool, inner func(key string) error, field func(gmlField) error) error {
	for {
		key, err := r.token()
		if top && errors.Is(err, io.EOF) || !top && key.is("]") {
			return nil
		}
		var value gmlToken
		if err == nil {
			value, err = r.token()
		}
		switch {
		case err != nil:
			return explainGML(err)
		case key.quoted || key.is("[") || key.is("]") || value.is("]"):
			return text.Errorf(0, "malformed", "expected a key and its value at %s: mend the GML, or export it again",
				text.Excerpt(key.text))
		case value.is("["):
			err = inner(key.text)
		default:
			err = field(gmlField{key.text, value})
		}
		if err != nil {
			return err
		}
	}
}

func explainGML(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return text.Errorf(0, "cut-off", "the GML is cut off, or lacks a closing quote or bracket: export it again")
	}
	return err
}

// skip passes over the rest of a list, such as a node's graphics.
func (r *gmlReader) skip() error {
	for depth := 1; depth > 0; {
		t, err := r.token()
		switch {
		case err != nil:
			return explainGML(err)
		case t.is("["):
			depth++
		case t.is("]"):
			depth--
		}
	}
	return nil
}

// member reads a list within the graph.
func (r *gmlReader) member(kind string) error {
	if kind = strings.ToLower(kind); kind != "node" && kind != "edge" {
		return r.skip()
	}
	line, ends := r.line, map[string]string{"source": "", "target": ""}
	if kind == "node" {
		ends = map[string]string{"id": ""}
	}
	var fields []gmlField
	var held int64
	err := r.list(false, func(string) error { return r.skip() }, func(f gmlField) error {
		if _, ok := ends[f.key]; ok {
			ends[f.key] = f.text
		} else {
			fields, held = append(fields, f), held+2*valueBytes+int64(len(f.key)+len(f.text))
		}
		return r.checkSize(held)
	})
	if err != nil {
		return err
	}
	among, owner := &r.ofNodes, uint32(0)
	if kind == "node" {
		owner, err = r.addNode(ends["id"], line)
	} else {
		among = &r.ofEdges
		owner, err = r.addEdge(ends["source"], ends["target"], line)
	}
	for i, f := range fields {
		// A list is a key that is repeated. NetworkX marks one of a single value, and writes an empty one as text.
		a := among.of(f.key)
		a.listed = a.listed || i > 0 && fields[i-1].key == f.key
		if !f.quoted {
			a.kind = "number"
		}
		if f.text != "_networkx_list_start" && f.text != "[]" && f.text != "()" {
			among.set(a, owner, f.text)
		}
	}
	return err
}

// token returns a bracket, a word or a string. Its error is io.EOF only between tokens.
func (r *gmlReader) token() (gmlToken, error) {
	b, err := r.visible()
	if err != nil || b == '[' || b == ']' {
		return gmlToken{text: string(rune(b))}, err
	}
	var word []byte
	if b == '"' {
		for b, err = r.next(); err == nil && b != '"'; b, err = r.next() {
			word = append(word, b)
			if err := r.CheckTokenLength(int64(len(word))); err != nil {
				return gmlToken{}, err
			}
		}
		if err != nil {
			return gmlToken{}, io.ErrUnexpectedEOF
		}
		return gmlToken{text.Trim(gmlEntity.ReplaceAllStringFunc(string(word), html.UnescapeString)), true}, nil
	}
	for word = append(word, b); len(word) <= text.MaxNameBytes; word = append(word, b) {
		if ahead, _ := r.in.Peek(1); len(ahead) == 0 || ahead[0] <= ' ' || strings.IndexByte(`[]"`, ahead[0]) >= 0 {
			break
		}
		b, _ = r.next() // it was peeked
	}
	return gmlToken{text: string(word)}, nil
}

var gmlEntity = regexp.MustCompile(`&#?\w+;`)

// visible returns the next byte that is neither white space nor in a comment.
func (r *gmlReader) visible() (byte, error) {
	for comment := false; ; {
		b, err := r.next()
		if comment = (comment || b == '#') && b != '\n' && b != '\r'; err != nil || b > ' ' && !comment {
			return b, err
		}
	}
}

func (r *gmlReader) next() (byte, error) {
	b, err := r.in.ReadByte()
	if b == '\n' {
		r.line++
	}
	return b, err
}
