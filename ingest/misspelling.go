package ingest

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// unmatched is the vertices that only the edge file names, and those that only the item file does.
type unmatched struct{ ours, theirs side }

type side struct {
	where   string
	names   []string
	inOther func(name string) bool
}

const caseDiffers = "the letter case differs"

// slips are ways in which two files come to spell a few vertices differently.
var slips = []struct {
	cause string
	fold  func(string) string
}{
	{caseDiffers, strings.ToLower},
	{"the numbers are written differently", func(name string) string {
		if value, ok := table.ParseNumber(name); ok && math.Abs(value) < 1<<53 {
			return strconv.FormatFloat(value, 'g', -1, 64)
		}
		return name
	}},
	{"the quotes, spaces or punctuation differ", func(name string) string { return strings.Join(table.Words(name), "") }},
}

// spreadsheetDate is what a spreadsheet makes of genes such as SEPT2 and MARCH1.
var spreadsheetDate = regexp.MustCompile(`^(?i:\d\d?[-. ](mar|mär|mrz|sep|oct|okt|nov|dec|dez|feb|apr)|(mar|sep|oct|dec)-\d\d)$`)

// cause returns why names fail to match, or "" if that cannot be told.
func (u unmatched) cause() string {
	if len(u.ours.names) == 0 || len(u.theirs.names) == 0 || u.ours.areNumbers() && u.theirs.areNumbers() {
		return ""
	}
	// An affix is the cause only if it explains most of what one file lacks.
	enough := min(len(u.ours.names), len(u.theirs.names))/2 + 1
	for _, s := range []side{u.ours, u.theirs} {
		if cause := cmp.Or(s.suffix(enough), s.prefix(enough)); cause != "" {
			return cause
		}
		if dates := table.Filter(s.names, spreadsheetDate.MatchString); len(dates) > 0 {
			return fmt.Sprintf("a spreadsheet seems to have made dates of names %s (%s); restore them, and import that column as text", s.where, text.Examples(dates))
		}
	}
	for _, slip := range slips {
		spelling := make(map[string]string, len(u.ours.names))
		for _, name := range u.ours.names {
			spelling[slip.fold(name)] = name
		}
		for _, other := range u.theirs.names {
			if name, ok := spelling[slip.fold(other)]; ok {
				return fmt.Sprintf("%s (%s here, %s there); names must match exactly", slip.cause, text.Excerpt(name), text.Excerpt(other))
			}
		}
	}
	return ""
}

// areNumbers reports whether all names are plain integers, which have one spelling.
func (s side) areNumbers() bool {
	return !slices.ContainsFunc(s.names, func(name string) bool {
		return strings.Trim(name, table.Digits) != "" || name[0] == '0' && name != "0"
	})
}

func (s side) suffix(enough int) string {
	bare := func(name string) string {
		stem := strings.TrimRight(name, table.Digits)
		if stem == name || table.IsNumber(name) || !strings.HasSuffix(stem, ".") && !strings.HasSuffix(stem, "-") {
			return ""
		}
		return stem[:len(stem)-1]
	}
	matching := table.Filter(s.names, func(name string) bool { return s.inOther(bare(name)) })
	if len(matching) < enough {
		return ""
	}
	return fmt.Sprintf("the names %s have a version suffix (%s for %s); remove it, and they match", s.where, text.Excerpt(matching[0]), text.Excerpt(bare(matching[0])))
}

func (s side) prefix(enough int) string {
	matches := map[string]int{}
	var best, example string
	for _, name := range s.names {
		for end := 1; end < min(len(name), 40); end++ {
			// A prefix ends with a mark, as "9606." does, or with the letters before a number.
			before, after := rune(name[end-1]), rune(name[end])
			if (strings.ContainsRune(".:_-|/ ", before) || unicode.IsLetter(before) && unicode.IsDigit(after)) && s.inOther(name[end:]) {
				if matches[name[:end]]++; matches[name[:end]] > matches[best] {
					best, example = name[:end], name
				}
			}
		}
	}
	if matches[best] < enough {
		return ""
	}
	return fmt.Sprintf("the names %s have the prefix %s (%s for %s); remove it, and they match", s.where, text.Excerpt(best), text.Excerpt(example), text.Excerpt(example[len(best):]))
}
