package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Set is a set of names in Unicode normal form.
type Set map[string]bool

// SetOf returns the set of those names that are not empty.
func SetOf(names []string) Set {
	set := make(Set, len(names))
	set.Add(names...)
	return set
}

// Add adds those that are not empty.
func (s Set) Add(names ...string) {
	for _, name := range names {
		if name != "" {
			s[normalForm(name)] = true
		}
	}
}

// Has takes a name in any normal form.
func (s Set) Has(name string) bool { return s[normalForm(name)] }

func normalForm(name string) string {
	if IsASCII(name) {
		return name
	}
	return norm.NFC.String(name)
}

// IsASCII reports whether a name has no other characters.
func IsASCII(name string) bool {
	for i := range len(name) {
		if name[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// HasRepeat reports whether a name occurs twice.
func HasRepeat(names []string) bool { return len(SetOf(names)) < len(names) }

// HasDigit reports whether a cell holds an ASCII digit.
func HasDigit(cell string) bool { return strings.ContainsAny(cell, Digits) }

// HasUpper reports whether it holds a capital letter.
func HasUpper(cell string) bool { return strings.ContainsFunc(cell, unicode.IsUpper) }

// HasSpace reports whether it holds a space.
func HasSpace(cell string) bool { return strings.Contains(cell, " ") }

// IsCode reports whether a name looks made up by a program or a textbook, as "v12" and "a" do.
func IsCode(cell string) bool { return len(cell) <= 1 || HasDigit(cell) }

// IsFraction reports whether a cell is a number that is not digits alone.
func IsFraction(cell string) bool { return IsNumber(cell) && !IsInteger(cell) }

// IsMeasure reports whether a cell is a number, a date or a time.
func IsMeasure(cell string) bool {
	return IsNumber(cell) || HasDigit(cell) && cell[0] <= '9' && strings.Trim(cell, Digits+"+-.:/% TZ") == ""
}

// IsDate reports whether a cell begins as 2023-01-02 does.
func IsDate(cell string) bool {
	return len(cell) >= 10 && cell[4] == '-' && cell[7] == '-' && IsMeasure(cell)
}

// IsList reports whether a cell stands in the brackets of a list.
func IsList(cell string) bool { _, ok := Unwrap(cell); return ok }

// IsTruth reports whether a cell could be one of a 0/1 matrix.
func IsTruth(cell string) bool { _, ok := Truth(cell); return ok }

// IsValue reports whether a cell is likely one of any matrix. A lone x or y is likelier a name.
func IsValue(cell string) bool {
	_, ok := Value(cell)
	return ok && (len(cell) != 1 || IsInteger(cell))
}

// Series returns what the names of one series share: "v9" for v1 and v20, "a" for single letters, and
// "node_a" for node_x. It is empty for a plain word.
func Series(name string) string {
	if HasDigit(name) {
		return strings.TrimSpace(strings.Join(strings.FieldsFunc(" "+name+" ", unicode.IsDigit), "9"))
	}
	if w := Words(name); len(w) > 0 && len(w[len(w)-1]) == 1 {
		return name[:len(name)-1] + "a"
	}
	return ""
}

// InSeries reports whether a name is of one series with any of the others.
func InSeries(name string, others []string) bool {
	wanted := Series(name)
	return wanted != "" && Some(others, func(other string) bool { return Series(other) == wanted })
}

// LooseParts splits a cell at everything that might separate a list. It returns nil if the cell has no such mark.
func LooseParts(cell string) []string {
	const marks = ",;|/ []{}()'\""
	if !strings.ContainsAny(cell, marks) {
		return nil
	}
	return strings.FieldsFunc(cell[:min(len(cell), 4096)], func(r rune) bool { return strings.ContainsRune(marks, r) })
}

// CutTaxon returns YAL001C for STRING's id 4932.YAL001C. A number such as 1.25 has no taxon.
func CutTaxon(id string) (rest string, found bool) {
	taxon, rest, _ := strings.Cut(id, ".")
	if rest == "" || !IsInteger(taxon) || len(taxon) < 3 && IsNumber(id) {
		return id, false
	}
	return rest, true
}
