package audit

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// unmatched is the vertices that only our files name, and those that only the others do.
type unmatched struct {
	ours, theirs unmatchedNames
	// byIndex says that theirs only number the rows of a table. Any ids that count up would match them once stripped.
	byIndex bool
}

// unmatchedNames are the vertices that only one side names.
type unmatchedNames struct {
	where    string
	names    []string
	inOther  func(name string) bool
	spelling collect.Spelling
}

func compare(ours, theirs *collect.PairSet, ourSpelling, theirSpelling collect.Spelling) unmatched {
	return unmatched{
		ours:   unmatchedNames{"here", ours.Unshared(theirs, sampled), theirs.Names, ourSpelling},
		theirs: unmatchedNames{"there", theirs.Unshared(ours, sampled), ours.Names, theirSpelling},
	}
}

// strip returns the option that removes a pattern, besides what is removed already.
func (s unmatchedNames) strip(pattern string) diagnostic.Text {
	if s.spelling.Strip != nil {
		pattern = s.spelling.Strip.String() + "|" + pattern
	}
	return s.spelling.Role.Of("strip").With(pattern)
}

// misspellings are ways in which two files come to spell a few vertices differently.
var misspellings = []struct {
	cause string
	twins bool // the warning of names that differ only slightly would say the same
	fold  func(string) string
}{
	{"the letter case differs", true, strings.ToLower},
	{"one has full-width letters or a final full stop", true, foldSpelling},
	{"the numbers are written differently", false, func(name string) string {
		if value, ok := syntax.ParseNumber(name); ok && math.Abs(value) < 1<<53 {
			return strconv.FormatFloat(value, 'g', -1, 64)
		}
		return name
	}},
	{"the quotes, spaces or punctuation differ", false, func(name string) string {
		return strings.Join(syntax.Words(name), "")
	}},
}

// spreadsheetDate is what a spreadsheet makes of genes such as SEPT2 and MARCH1.
var spreadsheetDate = regexp.MustCompile(`^(?i:\d\d?[-. ](mar|mär|mrz|sep|oct|okt|nov|dec|dez|feb|apr)|` +
	`(mar|sep|oct|dec)-\d\d|\d{4}-(02|03|04|09|10|11|12)-\d\d)$`)

// differ reports whether both have names that could be spelt otherwise.
func (u unmatched) differ() bool {
	return len(u.ours.names) > 0 && len(u.theirs.names) > 0 && (!u.ours.areNumbers() || !u.theirs.areNumbers())
}

// affix returns the option that would make the names match, with its reason, or nil.
func (u unmatched) affix() diagnostic.Text {
	if !u.differ() || u.byIndex {
		return nil
	}
	// It is the cause only if it explains most of what one file lacks.
	enough := min(len(u.ours.names), len(u.theirs.names))/2 + 1
	return firstOf(u.ours.suffix(enough), u.ours.prefix(enough), u.theirs.suffix(enough), u.theirs.prefix(enough),
		u.bothSuffixed(enough))
}

// cause returns why names fail to match, or nil if that cannot be told.
func (u unmatched) cause() (cause diagnostic.Text, areTwins bool) {
	if affix := u.affix(); affix != nil || !u.differ() {
		return affix, false
	}
	for _, s := range []unmatchedNames{u.ours, u.theirs} {
		if dates := syntax.Filter(s.names, spreadsheetDate.MatchString); len(dates) > 0 {
			return diagnostic.Textf("a spreadsheet seems to have made dates of names %s (%s); "+
				"restore them, and import that column as text", s.where, text.Examples(dates)), false
		}
	}
	for _, misspelling := range misspellings {
		spelling := make(map[string]string, len(u.ours.names))
		for _, name := range u.ours.names {
			spelling[misspelling.fold(name)] = name
		}
		for _, other := range u.theirs.names {
			if name, ok := spelling[misspelling.fold(other)]; ok {
				return diagnostic.Textf("%s (%s here, %s there); names must match exactly",
					misspelling.cause, text.Excerpt(name), text.Excerpt(other)), misspelling.twins
			}
		}
	}
	return nil, false
}

// areNumbers reports whether all names are plain integers, which have one spelling.
func (s unmatchedNames) areNumbers() bool {
	return !slices.ContainsFunc(s.names, func(name string) bool {
		return strings.Trim(name, syntax.Digits) != "" || name[0] == '0' && name != "0"
	})
}

// version ends the names of genes and proteins. No number has it.
const version = `\.\d+$`

var suffixes = []struct {
	kind    string
	pattern *regexp.Regexp
	numbers bool // it is sought in numbers, and not in other names
}{
	{"a version suffix", regexp.MustCompile(version), false},
	{"a version suffix", regexp.MustCompile(`-\d+$`), false},
	{"a decimal point", regexp.MustCompile(`\.0+$`), true},
}

func (s unmatchedNames) suffix(enough int) diagnostic.Text {
	for _, suffix := range suffixes {
		bare := func(name string) string { return suffix.pattern.ReplaceAllString(name, "") }
		matching := syntax.Filter(s.names, func(name string) bool {
			return syntax.IsNumber(name) == suffix.numbers && s.inOther(bare(name))
		})
		if len(matching) >= enough {
			return diagnostic.Textf("the names %s have %s (%s for %s); remove it with %s", s.where, suffix.kind,
				text.Excerpt(matching[0]), text.Excerpt(bare(matching[0])), s.strip(suffix.pattern.String()))
		}
	}
	return nil
}

// bothSuffixed knows two releases of one database.
func (u unmatched) bothSuffixed(enough int) diagnostic.Text {
	bare := func(name string) string { return suffixes[0].pattern.ReplaceAllString(name, "") }
	ours := make(map[string]string, len(u.ours.names))
	for _, name := range u.ours.names {
		ours[bare(name)] = name
	}
	matching := syntax.Filter(u.theirs.names, func(name string) bool {
		return !syntax.IsNumber(name) && ours[bare(name)] != ""
	})
	// Names such as v.1 and v.2 have one stem, and no version.
	if len(matching) < enough || 2*len(ours) <= len(u.ours.names) {
		return nil
	}
	return diagnostic.Textf("the names differ in a version suffix (%s here, %s there); remove it with %s %s",
		text.Excerpt(ours[bare(matching[0])]), text.Excerpt(matching[0]),
		u.ours.strip(version), u.theirs.strip(version))
}

func (s unmatchedNames) prefix(enough int) diagnostic.Text {
	matches := map[string]int{}
	var best, example string
	for _, name := range s.names {
		for end := 1; end < min(len(name), 40); end++ {
			// A prefix ends with a mark, as "9606." does, or with the letters before a number.
			before, after := rune(name[end-1]), rune(name[end])
			ends := strings.ContainsRune(".:_-|/ ", before) || unicode.IsLetter(before) && unicode.IsDigit(after)
			if ends && s.inOther(name[end:]) {
				if matches[name[:end]]++; matches[name[:end]] > matches[best] {
					best, example = name[:end], name
				}
			}
		}
	}
	if matches[best] < enough {
		return nil
	}
	return diagnostic.Textf("the names %s have the prefix %s (%s for %s); remove it with %s", s.where,
		text.Excerpt(best),
		text.Excerpt(example), text.Excerpt(example[len(best):]), s.strip("^"+regexp.QuoteMeta(best)))
}
