package format

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// xmlReader walks GraphML or GEXF. What differs between them is in enter.
type xmlReader struct {
	*document
	root  string // the element that the format begins with
	enter func(r *xmlReader, parent element, e *element, tag xml.StartElement) error

	open     []element       // from the root down
	content  strings.Builder // of the innermost element that holds a value
	line     int
	graphs   int
	complete bool
}

// element is an open one. Those within it inherit its owner and its owner's attributes.
type element struct {
	name  string
	owner uint32      // the number of a node or an edge
	owned bool        // it is a node or an edge, or within one
	among *attributes // those of the nodes, or of the edges
	// declares is what a declaration is of, and holds the attribute whose value or default is the element's text.
	declares, holds []*attribute
}

func (r *xmlReader) read() error {
	// The budget is renewed at each token, so it bounds what the decoder buffers.
	budget := &io.LimitedReader{R: r.Text}
	decoder := xml.NewDecoder(bufio.NewReader(budget))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		budget.N = text.MaxLineBytes
		token, err := decoder.Token()
		r.line, _ = decoder.InputPos()
		switch {
		case budget.N == 0 || r.content.Len() > text.MaxLineBytes:
			err = text.ErrorAt(0, "an XML tag or text is longer than the limit of %d MiB: look for a missing quote or bracket", text.MaxLineBytes>>20)
		case errors.Is(err, io.EOF) && r.complete:
			return r.deliver()
		case err != nil:
			err = cmp.Or(r.Text.Failure(), text.ErrorAt(0, "the XML is cut off or malformed (%s): export it again", text.Excerpt(err.Error())))
		default:
			err = r.handle(token)
		}
		if err != nil {
			return text.Locate(err, "", r.line)
		}
	}
}

func (r *xmlReader) handle(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		return r.start(token)
	case xml.CharData:
		if len(r.open) > 0 && r.open[len(r.open)-1].holds != nil {
			r.content.Write(token)
		}
	case xml.EndElement:
		r.end()
	}
	return nil
}

func (r *xmlReader) start(tag xml.StartElement) error {
	var parent element
	if len(r.open) > 0 {
		parent = r.open[len(r.open)-1]
	}
	e := element{name: tag.Name.Local, owner: parent.owner, owned: parent.owned, among: parent.among}
	switch {
	case len(r.open) == text.MaxXMLDepth:
		return text.ErrorAt(0, "the XML nests deeper than the limit of %d elements: export a plain graph", text.MaxXMLDepth)
	case parent.name == "" && e.name == "Workbook":
		return text.ErrorAt(0, "this is a workbook in XML: save it as .xlsx, or %s", text.SaveAsCSV)
	case parent.name == "" && e.name != r.root:
		return text.ErrorAt(0, "this XML is %s, not %s: export GraphML, GEXF or an edge list", text.Excerpt(e.name), r.root)
	case parent.name == r.root && e.name == "graph":
		if r.graphs++; r.graphs > 1 {
			return text.ErrorAt(0, "a second graph begins here: save each in its own file")
		}
	case parent.name != "" && e.name == "default":
		e.holds = parent.declares
	}
	for _, a := range parent.holds {
		a.nested = true
	}
	err := r.enter(r, parent, &e, tag)
	r.open = append(r.open, e)
	return err
}

func (r *xmlReader) end() {
	e := r.open[len(r.open)-1]
	r.open = r.open[:len(r.open)-1]
	r.complete = len(r.open) == 0
	for _, a := range e.holds {
		if content := text.Trim(r.content.String()); e.name == "default" {
			a.fallback = content
		} else {
			e.among.set(a, e.owner, content)
		}
	}
	if e.holds != nil {
		r.content.Reset()
	}
}

func (r *xmlReader) enterNode(e *element, tag xml.StartElement) (err error) {
	e.among, e.owned = &r.ofNodes, true
	e.owner, err = r.addNode(xmlValue(tag, "id"), r.line)
	return err
}

func (r *xmlReader) enterEdge(e *element, tag xml.StartElement) (err error) {
	e.among, e.owned = &r.ofEdges, true
	e.owner, err = r.addEdge(xmlValue(tag, "source"), xmlValue(tag, "target"), r.line)
	return err
}

func xmlValue(tag xml.StartElement, name string) string {
	for _, a := range tag.Attr {
		if a.Name.Local == name {
			return text.Trim(a.Value)
		}
	}
	return ""
}
