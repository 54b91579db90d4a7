package text

import (
	"bytes"
	"encoding/binary"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

// asciiFirst passes text on untouched until a byte needs the guesser, which copies it twice.
type asciiFirst struct {
	source  io.Reader
	guesser transform.Transformer // nil once source runs through it
}

func (a *asciiFirst) Read(p []byte) (int, error) {
	n, err := a.source.Read(p)
	if a.guesser == nil {
		return n, err
	}
	plain := asciiPrefix(p[:n])
	if plain < n {
		rest := []io.Reader{bytes.NewReader(bytes.Clone(p[plain:n])), a.source}
		if err != nil {
			rest[1] = failing{err}
		}
		a.source, a.guesser, err = transform.NewReader(io.MultiReader(rest...), a.guesser), nil, nil
	}
	return plain, err
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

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
		return 0, 0, Errorf(0, "wrong-encoding", "a zero byte: this is not text, or it needs %s", g.role.Of("encoding"))
	case size > 1:
		g.sawUTF8 = true
	default:
		r, g.sawWindows = charmap.Windows1252.DecodeByte(src[0]), true
	}
	if (g.sawUTF8 && g.sawWindows) || (r == utf8.RuneError && size == 1) {
		return 0, 0, Errorf(0, "wrong-encoding", "the text is neither all UTF-8 nor all Windows-1252: "+
			"save it as UTF-8, or name its encoding with %s", g.role.Of("encoding"))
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
