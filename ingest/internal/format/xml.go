package format

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// xmlReader walks GraphML or GEXF. What differs between them is in enter.
type xmlReader struct {
	*Document
	root  string // the element that the format begins with
	enter func(r *xmlReader, parent element, e *element, tag xml.StartElement) error

	open      []element       // from the root down
	content   strings.Builder // of the innermost element that holds a value
	line      int
	graphs    int
	unheldKey string // the id of that key, in a dump
}

// element is an open one. Those within it inherit its owner and its owner's attributes.
type element struct {
	name     string
	owner    uint32       // the number of a node or an edge
	owned    bool         // it is a node or an edge, or within one
	among    *attributes  // those of the nodes, or of the edges
	declares []*attribute // those that the element declares
	holds    []*attribute // those whose value or default is the element's text
}

func (r *xmlReader) read() error {
	for tokens := r.XML(r.Text); ; {
		token, err := tokens.Next()
		if r.line = tokens.Line(); errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = cmp.Or(r.handle(token), r.CheckTokenLength(int64(r.content.Len())), r.checkSize(0))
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
	case parent.name == "" && e.name == "Workbook":
		return text.Errorf(0, "unread-format", "this is a workbook in XML: save it as .xlsx, or %s", text.SaveAsCSV)
	case parent.name == "" && e.name != r.root:
		return text.Errorf(0, "unread-format", "this XML is %s, not %s: export GraphML, GEXF or an edge list",
			text.Excerpt(e.name), r.root)
	case parent.name == r.root && e.name == "graph":
		if r.graphs++; r.graphs > 1 {
			return text.Errorf(0, "several-graphs", "a second graph begins here: save each in its own file")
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
	for _, a := range e.holds {
		if content := text.Trim(r.content.String()); e.name == "default" {
			a.fallback, r.held = content, r.held+int64(len(content))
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
	e.owner, err = r.addNode(r.nodeID(tag, "id"), r.line)
	return err
}

func (r *xmlReader) enterEdge(e *element, tag xml.StartElement, direction Direction) (err error) {
	e.among, e.owned = &r.ofEdges, true
	if e.owner, err = r.addEdge(r.nodeID(tag, "source"), r.nodeID(tag, "target"), r.line); err == nil {
		r.edges[e.owner].direction = direction
	}
	return err
}

// nodeID returns the value of one of a tag's attributes. Only in a dump does it keep the spaces around it.
func (r *xmlReader) nodeID(tag xml.StartElement, name string) string {
	for _, a := range tag.Attr {
		if r.Traits.Exact && a.Name.Local == name {
			return a.Value
		}
	}
	return text.XMLValue(tag, name)
}
