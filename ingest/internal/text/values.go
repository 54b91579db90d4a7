package text

import (
	"encoding/hex"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

var lineEnds = strings.NewReplacer("\n", `\n`, "\r", `\r`)

// Clean makes a typed value a cell: trimmed, on one line, and in hexadecimal if it is not text.
func Clean(value string) string {
	odd := false
	for i := range len(value) {
		odd = odd || value[i]-' ' >= utf8.RuneSelf-' '
	}
	switch {
	case !odd:
		return Trim(value)
	case !utf8.ValidString(value) || strings.IndexByte(value, 0) >= 0:
		return hex.EncodeToString([]byte(value))
	}
	return lineEnds.Replace(Trim(value))
}

// IsWhole reports whether a float is an integer. It is false past 2^53, where a float has lost digits.
func IsWhole(n float64) bool { return n == math.Trunc(n) && math.Abs(n) <= 1<<53 }

// Float spells a number of a typed source, in the fewest digits that give a float of that size back.
// A whole number has no fraction, since pandas and R keep ids in floats. NaN is an empty cell.
func Float(n float64, bits int) string {
	switch size := math.Abs(n); {
	case math.IsNaN(n):
		return ""
	case IsWhole(n):
		return strconv.FormatInt(int64(n), 10)
	case size >= 1e-4 && size < 1<<53:
		return strconv.FormatFloat(n, 'f', -1, bits)
	}
	return strconv.FormatFloat(n, 'e', -1, bits)
}

// Number spells, as Float does, a number that is stored in decimal digits. An integer keeps them all, however many.
func Number(written string) string {
	whole, fraction, _ := strings.Cut(written, ".")
	digits := strings.TrimPrefix(whole, "-")
	if digits != "" && digits[0] != '0' && strings.Trim(fraction, "0") == "" &&
		!strings.ContainsFunc(digits, isNoDigit) {
		return whole
	}
	if n, err := strconv.ParseFloat(written, 64); err == nil {
		return Float(n, 64)
	}
	return written
}

func isNoDigit(r rune) bool { return r < '0' || r > '9' }

// Moment spells a time in UTC, and midnight as its date alone.
func Moment(t time.Time) string {
	return strings.TrimSuffix(t.UTC().Format("2006-01-02 15:04:05.999999999"), " 00:00:00")
}

var moment = regexp.MustCompile(`^\d{4}-\d\d-\d\d \d\d:\d\d(:\d\d(\.\d+)?)?( ?(Z|UTC|[-+]\d\d(:?\d\d)?))?$`)

// IsMoment reports whether a cell is a date and a time of day, which are one value although a space parts them.
func IsMoment(cell string) bool { return moment.MatchString(cell) }

// IsErrorValue reports whether a cell is what a spreadsheet shows for a formula that failed.
func IsErrorValue(cell string) bool {
	switch cell {
	case "#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#GETTING_DATA", "#SPILL!", "#CALC!",
		"#FIELD!", "#BLOCKED!", "#BUSY!", "#CONNECT!", "#UNKNOWN!", "#PYTHON!", "#ERROR!":
		return true
	}
	return false
}

// AppendListed adds a clean name to a JSON array that has its opening bracket and lacks the other.
// An empty name is none.
func AppendListed(list []byte, name string) []byte {
	if name == "" {
		return list
	}
	if list[len(list)-1] != '[' {
		list = append(list, ',')
	}
	list = append(list, '"')
	for i := range len(name) {
		switch b := name[i]; {
		case b == '"' || b == '\\':
			list = append(list, '\\', b)
		case b < ' ':
			list = hex.AppendEncode(append(list, `\u00`...), []byte{b})
		default:
			list = append(list, b)
		}
	}
	return append(list, '"')
}
