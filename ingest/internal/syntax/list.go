package syntax

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// None is what the COOMA authors write for a vertex without items.
const None = "!"

// List is the way that several names stand in one cell. The zero value keeps a cell whole.
//
//	list = wrapper "(" list ")" | "[" items "]" | "{" items "}" | "(" items ")" | items
//	item = wrapper "(" item ")" | quoted text | bare text
//
// Only bare text ends at the Separator. What is quoted is never split, and needs no separator.
type List struct {
	Separator byte
	// Bracketed admits wrappers and brackets.
	Bracketed bool
	// Literal says that a program printed the list, with its text in quotes. A bare None, null or NA is then no name.
	Literal bool
	// FromR says that a cell without a wrapper is one name, or a range such as 3:5.
	FromR bool
	// Counted says that each name is followed by a colon and a number, of which 0 means none.
	Counted bool
}

// wrappers are the names that Python, R, Scala and SQL print before a list.
var wrappers = strings.Fields(`c list set frozenset tuple array np.array ARRAY tensor deque dict_keys dict_values Index
	List Set Seq Vector Array ArraySeq ArrayBuffer WrappedArray`)

// Unwrap returns what stands within a list's wrappers and brackets, and whether it has any.
func Unwrap(cell string) (items string, ok bool) {
	if slices.Contains([]string{"character(0)", "integer(0)", "numeric(0)", "logical(0)"}, cell) {
		return "", true
	}
	open := strings.IndexAny(cell, "[{(")
	if open < 0 || cell[len(cell)-1] != closer(cell[open]) || open > 0 && !slices.Contains(wrappers, cell[:open]) {
		return cell, false
	}
	items = text.Trim(cell[open+1 : len(cell)-1])
	if open == 0 || cell[open] != '(' {
		return items, true
	}
	if at := strings.LastIndex(items, "dtype="); at > 0 && items[0] == '[' {
		items = strings.TrimRight(items[:at], ", \n")
	}
	items, _ = Unwrap(items)
	return items, true
}

func closer(open byte) byte { return "]})"[strings.IndexByte("[{(", open)] }

// Each visits the names in a cell. It stops and reports false at what is no name: an object, a list, or the dots of one
// cut short.
func (l List) Each(cell string, visit func(name string)) bool {
	if l == (List{}) {
		if cell != "" && cell != None {
			visit(cell)
		}
		return true
	}
	if l.Bracketed {
		if items, ok := Unwrap(cell); ok {
			return l.eachItem(items, cell[0] == '{', visit)
		}
		if l.FromR {
			eachOfR(cell, visit)
			return true
		}
	}
	c := text.Cells{Rest: cell, Separator: l.Separator}
	for name, ok := c.Next(); ok; name, ok = c.Next() {
		if name = l.uncounted(name); name != "" && name != None {
			visit(name)
		}
	}
	return true
}

// Names returns those that Each visits.
func (l List) Names(cell string) (names []string) {
	l.Each(cell, func(name string) { names = append(names, name) })
	return names
}

func (l List) uncounted(item string) string {
	if !l.Counted {
		return item
	}
	name, count, ok := CutCount(item)
	if ok && IsZero(count) {
		return ""
	}
	return name
}

// CutCount parts name:count. Without a count, the name is the whole.
func CutCount(item string) (name, count string, ok bool) {
	at := strings.LastIndexByte(item, ':')
	if at <= 0 || !IsNumber(item[at+1:]) {
		return item, "", false
	}
	return item[:at], item[at+1:], true
}

// maxRange bounds what a few bytes may stand for.
const maxRange = 1 << 16

// eachOfR reads a vector that R prints without c: one of a single value, or of integers in a row.
func eachOfR(cell string, visit func(name string)) {
	from, to, _ := strings.Cut(cell, ":")
	first, _ := strconv.Atoi(from)
	last, _ := strconv.Atoi(to)
	if !IsInteger(from) || !IsInteger(to) || max(first, last)-min(first, last) > maxRange {
		if cell != "" && cell != "NULL" && cell != "NA" {
			visit(cell)
		}
		return
	}
	for n := range max(first, last) - min(first, last) + 1 {
		visit(strconv.Itoa(min(first, last) + n))
	}
}
