package workbook

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// part is one XML file of the archive.
type part struct {
	io.Closer
	book *book
	name string
	xml  *text.XML
}

func damaged(format string, args ...any) error {
	return text.ErrorAt(0, "the workbook is damaged: "+format+"; save it again, or %s", append(args, text.SaveAsCSV)...)
}

func (b *book) open(name string) (*part, error) {
	file := b.files[strings.ToLower(name)]
	if file == nil {
		return nil, damaged("it lacks its part %s", text.Excerpt(name))
	}
	content, err := file.Open()
	if err != nil {
		return nil, damaged("%v", err)
	}
	return &part{content, b, name, b.XML(content)}, nil
}

// walk visits the tags of a part.
func (b *book) walk(name string, visit func(p *part, tag xml.StartElement) error) error {
	p, err := b.open(name)
	if err != nil {
		return err
	}
	defer func() { _ = p.Close() }() // its faults have shown in reading
	for err == nil {
		var token xml.Token
		token, err = p.next()
		if tag, ok := token.(xml.StartElement); ok {
			err = visit(p, tag)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (p *part) next() (xml.Token, error) {
	token, err := p.xml.Next()
	if err != nil && !errors.Is(err, io.EOF) {
		err = text.ErrorAt(0, "in the workbook's part %s: %s", text.Excerpt(p.name), text.Printable(err.Error()))
	}
	return token, err
}

// content is what a cell or a shared string holds.
type content struct {
	text            string
	formula, stored bool // it has one; it has a value, be that empty
}

// content reads the rest of the element that has just begun. It joins runs of rich text, less their phonetic guides.
func (p *part) content() (c content, err error) {
	var joined strings.Builder
	var inText, inGuide bool
	for depth := p.xml.Depth; p.xml.Depth >= depth && err == nil; {
		var token xml.Token
		switch token, err = p.next(); token := token.(type) {
		case xml.StartElement:
			name := token.Name.Local
			inText, inGuide = name == "t" || name == "v", inGuide || name == "rPh"
			c.formula, c.stored = c.formula || name == "f", c.stored || inText
			if name == "is" {
				joined.Reset() // some programs write the text as a value too
			}
		case xml.EndElement:
			inText, inGuide = false, inGuide && token.Name.Local != "rPh"
		case xml.CharData:
			if inText && !inGuide {
				joined.Write(token)
				err = p.book.AffordToken(int64(joined.Len()))
			}
		}
	}
	c.text = unescape(joined.String())
	return c, err
}

var escape = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

// unescape restores the characters that XML cannot hold, which are written as _x000D_.
func unescape(written string) string {
	if !strings.Contains(written, "_x") {
		return written
	}
	return escape.ReplaceAllStringFunc(written, func(one string) string {
		code, _ := strconv.ParseUint(one[2:6], 16, 16) // the pattern has checked it
		return string(rune(code))
	})
}
