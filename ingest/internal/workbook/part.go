package workbook

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// part is one XML file of the archive.
type part struct {
	book   *Book
	name   string
	xml    *text.XML
	packed io.Closer
	tokens int
}

// errEnough ends a walk early, without a fault.
var errEnough = errors.New("enough")

func damaged(format string, args ...any) error {
	return text.Errorf(0, "damaged-workbook", "the workbook is damaged: %s; save it again, or %s",
		fmt.Sprintf(format, args...), text.SaveAsCSV)
}

func (b *Book) unpack(name string) (io.ReadCloser, error) {
	if !b.has(name) {
		return nil, damaged("it lacks its part %s", text.Excerpt(name))
	}
	content, err := b.files[strings.ToLower(name)].Open()
	if err != nil {
		return nil, damaged("%v", err)
	}
	return content, nil
}

func (b *Book) open(name string) (*part, error) {
	content, err := b.unpack(name)
	if err != nil {
		return nil, err
	}
	return &part{book: b, name: name, xml: b.source.XML(content), packed: content}, nil
}

func (p *part) close() { _ = p.packed.Close() } // its faults have shown in reading

// walk visits the tags of a part.
func (b *Book) walk(name string, visit func(p *part, tag xml.StartElement) error) error {
	p, err := b.open(name)
	if err != nil {
		return err
	}
	defer p.close()
	for err == nil {
		var token xml.Token
		token, err = p.next()
		if tag, ok := token.(xml.StartElement); ok {
			err = visit(p, tag)
		}
	}
	if errors.Is(err, io.EOF) || errors.Is(err, errEnough) {
		return nil
	}
	return err
}

func (p *part) next() (xml.Token, error) {
	const tokensPerReport = 1 << 14
	if p.tokens++; p.tokens%tokensPerReport == 0 {
		if err := p.book.source.ReportProgress(); err != nil {
			return nil, err
		}
	}
	token, err := p.xml.Next()
	if err != nil && !errors.Is(err, io.EOF) {
		err = text.Errorf(0, "damaged-workbook", "in the workbook's part %s: %s", text.Excerpt(p.name),
			diagnostic.Printable(err.Error()))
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
				err = p.book.source.CheckTokenLength(int64(joined.Len()))
			}
		}
	}
	c.text = text.Trim(unescape(joined.String()))
	return c, err
}

// escape matches a pair of surrogates, or else one unit of UTF-16.
var escape = regexp.MustCompile(`_x([dD][89abAB][[:xdigit:]]{2})__x([dD][c-fC-F][[:xdigit:]]{2})_|_x[[:xdigit:]]{4}_`)

// unescape restores the characters that XML cannot hold, which are written as _x000D_.
// What is no character stays as it is.
func unescape(written string) string {
	if !strings.Contains(written, "_x") {
		return written
	}
	unit := func(one string) rune {
		code, _ := strconv.ParseUint(one[2:6], 16, 16) // the pattern has checked it
		return rune(code)
	}
	return escape.ReplaceAllStringFunc(written, func(match string) string {
		switch r := unit(match); {
		case len(match) > len("_x000D_"):
			return string(utf16.DecodeRune(r, unit(match[len("_x000D_"):])))
		case r != 0 && !utf16.IsSurrogate(r):
			return string(r)
		}
		return match
	})
}
