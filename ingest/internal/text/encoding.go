package text

import (
	"bufio"
	"cmp"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// UTF8 is the name of the usual encoding.
const UTF8 = "utf-8"

const windowsName = "windows-1252"

// UTF-32 comes first because its little-endian mark begins with UTF-16's.
var byteOrderMarks = []struct{ mark, name string }{
	{"\xff\xfe\x00\x00", "utf-32le"},
	{"\x00\x00\xfe\xff", "utf-32be"},
	{"\xff\xfe", "utf-16le"},
	{"\xfe\xff", "utf-16be"},
	{"\xef\xbb\xbf", UTF8},
}

var xmlEncoding = regexp.MustCompile(`^<\?xml[^>]*encoding=["']([\w-]+)`)

// NamedEncoding returns nil for a name that it does not know.
func NamedEncoding(name string) encoding.Encoding {
	switch strings.ToLower(name) {
	case "utf-32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case "utf-32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	}
	found, _ := htmlindex.Get(name)
	return found
}

// Decode returns the content as UTF-8. A byte-order mark outranks all else.
func (s *Source) Decode(content *bufio.Reader) (io.Reader, error) {
	start, err := Peek(content)
	if err = cmp.Or(err, refuseBinary(start)); err != nil {
		return nil, err
	}
	name := cmp.Or(strings.ToLower(s.Encoding), unmarkedEncoding(start))
	for _, bom := range byteOrderMarks {
		if strings.HasPrefix(start, bom.mark) {
			name = bom.name
			_, _ = content.Discard(len(bom.mark)) // cannot fail: they were peeked
			break
		}
	}
	s.Encoding = cmp.Or(name, UTF8)
	if name == "" || name == UTF8 || name == "utf8" {
		s.guesser = &encodingGuesser{role: s.Role, sawUTF8: name != ""}
		return &asciiFirst{source: content, guesser: s.guesser}, nil
	}
	return transform.NewReader(content, transform.Chain(NamedEncoding(name).NewDecoder(), lossCheck{role: s.Role})), nil
}

// unmarkedEncoding knows UTF-16 by its zero bytes, and XML by its declaration.
func unmarkedEncoding(start string) string {
	var zeros [2]int
	for i := range len(start) {
		if start[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > 4*zeros[0]+len(start)/16:
		return "utf-16le"
	case zeros[0] > 4*zeros[1]+len(start)/16:
		return "utf-16be"
	}
	if match := xmlEncoding.FindStringSubmatch(start); match != nil {
		if name := strings.ToLower(match[1]); !strings.HasPrefix(name, "utf") && NamedEncoding(name) != nil {
			return name
		}
	}
	return ""
}

// lossCheck fails where a decoder has put U+FFFD for bytes that it could not
// read, which might make two names one.
type lossCheck struct {
	transform.NopResetter
	role Role
}

func (c lossCheck) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		r, size := utf8.DecodeRune(src[read:])
		switch {
		case size > len(dst)-read:
			return read, read, transform.ErrShortDst
		case !atEOF && !utf8.FullRune(src[read:]):
			return read, read, transform.ErrShortSrc
		case r == utf8.RuneError || r == 0:
			return read, read, Errorf(0, "wrong-encoding",
				"the text is cut off or in another encoding: name the right one with %s", c.role.Of("encoding"))
		}
		read += copy(dst[read:], src[read:read+size])
	}
	return read, read, nil
}

// NoteEncoding records a guess of Windows-1252, which is known only once the file is read.
func (s *Source) NoteEncoding() {
	if s.guesser != nil && s.guesser.sawWindows {
		s.Encoding = windowsName
		s.Warnf("guessed-encoding", "not UTF-8, so read as Windows-1252; if names look wrong, use %s",
			s.Role.Of("encoding"))
	}
}
