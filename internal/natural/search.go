package natural

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Fit is how well a text answers a search. A greater one is better.
type Fit int

// The ways in which a text can answer a search for "red wine".
const (
	NoFit      Fit = iota
	WordParts      // "Shredded twine"
	WholeWords     // "Wine, red"
	Prefix         // "Red wines"
	Exact          // "Réd Wine"
)

// Search compares texts with what a person typed. It ignores letter case, accents,
// the style of apostrophes, quotes and dashes, and the order of words.
type Search struct {
	phrase string
	words  []string
}

// NewSearch prepares a search.
func NewSearch(typed string) Search {
	phrase := strings.Join(strings.Fields(fold(typed)), " ")
	words := strings.FieldsFunc(phrase, isSeparator)
	if len(words) == 0 {
		words = []string{phrase} // it is all punctuation
	}
	return Search{phrase, words}
}

// Fit rates a text.
func (s Search) Fit(text string) Fit {
	text = fold(text)
	for _, word := range s.words {
		if !strings.Contains(text, word) {
			return NoFit
		}
	}
	switch text = strings.Join(strings.Fields(text), " "); {
	case text == s.phrase:
		return Exact
	case strings.HasPrefix(text, s.phrase):
		return Prefix
	}
	padded := " " + strings.Join(strings.FieldsFunc(text, isSeparator), " ") + " "
	for _, word := range s.words {
		if !strings.Contains(padded, " "+word+" ") {
			return WordParts
		}
	}
	return WholeWords
}

func isSeparator(r rune) bool { return unicode.IsSpace(r) || unicode.IsPunct(r) }

// plainLetters respells the Latin letters that Unicode does not split into a letter and an accent.
var plainLetters = strings.NewReplacer(
	"ß", "ss", "æ", "ae", "œ", "oe", "ø", "o", "ł", "l", "đ", "d", "ð", "d", "þ", "th", "ı", "i", "ħ", "h", "ς", "σ",
)

// fold drops apostrophes altogether, so that "nasas" finds "NASA’s" too.
func fold(text string) string {
	if isPlainASCII(text) {
		return strings.ToLower(text)
	}
	// The spacing accent stands for an apostrophe, and NFKD would turn it into a space.
	text = norm.NFKD.String(strings.ReplaceAll(text, "´", ""))
	return plainLetters.Replace(strings.Map(func(r rune) rune {
		switch {
		case r >= 0x300 && r <= 0x36f, strings.ContainsRune("'`‘’ʼʻ′", r), unicode.Is(unicode.Cf, r):
			return -1
		case unicode.Is(unicode.Quotation_Mark, r):
			return '"'
		case unicode.Is(unicode.Dash, r):
			return '-'
		}
		return unicode.ToLower(r)
	}, text))
}

func isPlainASCII(text string) bool {
	for i := range len(text) {
		if c := text[i]; c >= utf8.RuneSelf || c == '\'' || c == '`' {
			return false
		}
	}
	return true
}
