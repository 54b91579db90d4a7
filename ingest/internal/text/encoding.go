package text

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const (
	utf8Name    = "utf-8"
	windowsName = "windows-1252"
)

// UTF-32 comes first because its little-endian mark begins with UTF-16's.
var byteOrderMarks = []struct{ mark, name string }{
	{"\xff\xfe\x00\x00", "utf-32le"},
	{"\x00\x00\xfe\xff", "utf-32be"},
	{"\xff\xfe", "utf-16le"},
	{"\xfe\xff", "utf-16be"},
	{"\xef\xbb\xbf", utf8Name},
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

// decode returns the content as UTF-8. A byte-order mark outranks all else.
func (s *Source) decode(content *bufio.Reader) (io.Reader, error) {
	start, err := peek(content)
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
	s.Encoding = cmp.Or(name, utf8Name)
	if name == "" || name == utf8Name || name == "utf8" {
		s.guesser = &encodingGuesser{role: s.Role, sawUTF8: name != ""}
		return transform.NewReader(content, s.guesser), nil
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

// encodingGuesser passes UTF-8 and converts Windows-1252. The first character
// outside ASCII decides which the file is; one of the other kind is then an
// error, since one name would have two spellings.
type encodingGuesser struct {
	transform.NopResetter
	role                Role
	sawUTF8, sawWindows bool
}

func (g *encodingGuesser) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for {
		plain := copy(dst[written:], src[read:read+asciiPrefix(src[read:])])
		written, read = written+plain, read+plain
		switch {
		case read == len(src):
			return written, read, nil
		case len(dst)-written < utf8.UTFMax:
			return written, read, transform.ErrShortDst
		case !atEOF && !utf8.FullRune(src[read:]):
			return written, read, transform.ErrShortSrc
		}
		r, size, err := g.decodeRune(src[read:])
		if err != nil {
			return written, read, err
		}
		written, read = written+utf8.EncodeRune(dst[written:], r), read+size
	}
}

func (g *encodingGuesser) decodeRune(src []byte) (r rune, size int, err error) {
	r, size = utf8.DecodeRune(src)
	switch {
	case r == 0:
		return 0, 0, ErrorAt(0, "a zero byte: this is not text, or it needs %s-encoding", g.role)
	case size > 1:
		g.sawUTF8 = true
	default:
		r, g.sawWindows = charmap.Windows1252.DecodeByte(src[0]), true
	}
	if (g.sawUTF8 && g.sawWindows) || (r == utf8.RuneError && size == 1) {
		return 0, 0, ErrorAt(0, "the text is neither all UTF-8 nor all Windows-1252: save it as UTF-8, or name its encoding with %s-encoding", g.role)
	}
	return r, size, nil
}

// asciiPrefix counts the leading bytes from 1 to 127.
func asciiPrefix(text []byte) int {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	n := 0
	for ; n+8 <= len(text); n += 8 {
		if word := binary.LittleEndian.Uint64(text[n:]); (word|(word-ones))&highBits != 0 {
			break
		}
	}
	for n < len(text) && text[n]-1 < utf8.RuneSelf-1 {
		n++
	}
	return n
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
			return read, read, ErrorAt(0, "the text is cut off or in another encoding: name the right one with %s-encoding", c.role)
		}
		read += copy(dst[read:], src[read:read+size])
	}
	return read, read, nil
}

// NoteEncoding records a guess of Windows-1252, which is known only once the file is read.
func (s *Source) NoteEncoding() {
	if s.guesser != nil && s.guesser.sawWindows {
		s.Encoding = windowsName
		s.Warn("not UTF-8, so read as Windows-1252; if names look wrong, use " + string(s.Role) + "-encoding")
	}
}
