package text

import (
	"bufio"
	"encoding/xml"
	"errors"
	"io"
)

// XML yields the tokens of a document, and holds it to the limits.
type XML struct {
	// Depth counts the open elements.
	Depth int

	decoder  *xml.Decoder
	limiter  *TokenLimiter
	open     []int64 // the bytes of the open tags, summed, since the decoder keeps their name spaces
	complete bool
}

// XML returns a reader of content that is UTF-8, whatever it declares.
func (s *Source) XML(content io.Reader) *XML {
	x := &XML{limiter: s.TokenLimiter(content), open: []int64{0}}
	x.decoder = xml.NewDecoder(bufio.NewReader(x.limiter))
	x.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return x
}

// Next returns the next token. Its error is io.EOF only after a whole document.
func (x *XML) Next() (xml.Token, error) {
	x.limiter.used = x.open[x.Depth]
	before := x.decoder.InputOffset()
	token, err := x.decoder.Token()
	switch {
	case err == nil:
	case x.limiter.Err != nil:
		return nil, x.limiter.Err
	case errors.Is(err, io.EOF) && x.complete:
		return nil, err
	default:
		return nil, Errorf(0, "malformed-xml", "the XML is cut off or malformed (%s): export it again",
			Excerpt(err.Error()))
	}
	switch token.(type) {
	case xml.StartElement:
		if x.Depth == maxXMLDepth {
			return nil, Errorf(0, "malformed-xml",
				"the XML nests deeper than the limit of %d elements: export it again", maxXMLDepth)
		}
		x.open = append(x.open[:x.Depth+1], x.open[x.Depth]+x.decoder.InputOffset()-before)
		x.Depth++
	case xml.EndElement:
		x.Depth--
		x.complete = x.Depth == 0
	}
	return token, nil
}

// Line returns the number of the one on which the last token ended.
func (x *XML) Line() int {
	line, _ := x.decoder.InputPos()
	return line
}

// XMLValue returns that of a tag's attribute, or "".
func XMLValue(tag xml.StartElement, name string) string {
	for _, a := range tag.Attr {
		if a.Name.Local == name {
			return Trim(a.Value)
		}
	}
	return ""
}
