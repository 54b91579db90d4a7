package explorer

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/kv"
)

// The values of the parameter "of", which starts a filter from that of another command than query.
const (
	ofTop         = "top"
	ofCommunities = "communities"
)

// nameField is a parameter that holds vertices or items.
type nameField struct {
	Key, Label string
	Noun       string // "vertex" or "item"
	of         func(*kv.Filter) *[]string
}

// A connector must have every name in the boxes. The lists take many names, and may hold unknown ones.
var (
	boxFields = []nameField{
		{"vertex", "Contains vertex", "vertex", func(f *kv.Filter) *[]string { return &f.Vertices }},
		{"item", "Shares item", "item", func(f *kv.Filter) *[]string { return &f.Items }},
	}
	listFields = []nameField{
		{"any-vertex", "Any of these vertices", "vertex", func(f *kv.Filter) *[]string { return &f.AnyVertices }},
		{"any-item", "Any of these items", "item", func(f *kv.Filter) *[]string { return &f.AnyItems }},
		{"without-item", "None of these items", "item", func(f *kv.Filter) *[]string { return &f.WithoutItems }},
	}
)

func (f nameField) names(view *kv.View) *kv.Names {
	if f.Noun == "vertex" {
		return &view.Vertices
	}
	return &view.Items
}

// numberField is a parameter that holds a count or a fraction.
type numberField struct {
	Key, Label string
	Fraction   bool
	set        func(*kv.Filter, float64)
}

var numberFields = []numberField{
	{"min-size", "Min. size", false, func(f *kv.Filter, x float64) { f.MinSize = int(x) }},
	{"max-size", "Max. size", false, func(f *kv.Filter, x float64) { f.MaxSize = int(x) }},
	{"min-items", "Min. items", false, func(f *kv.Filter, x float64) { f.MinItems = int(x) }},
	{"min-density", "Min. density", true, func(f *kv.Filter, x float64) { f.MinDensity = x }},
	{"min-cohesion", "Min. cohesion", true, func(f *kv.Filter, x float64) { f.MinCohesion = x }},
	{"max-overlap", "Max. overlap", true, func(f *kv.Filter, x float64) { f.MaxOverlap = &x }},
}

func (f numberField) parse(text string) (float64, error) {
	if !f.Fraction {
		n, err := strconv.Atoi(text)
		if err != nil || n < 0 {
			return 0, refuseField(f.Key,
				fmt.Sprintf("%s must be a whole number, not %q. Correct it, or leave it empty.", f.Label, text))
		}
		return float64(min(n, math.MaxInt32)), nil
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(x >= 0 && x <= 1) {
		return 0, refuseField(f.Key,
			fmt.Sprintf("%s must be from 0 to 1, not %q. Type one such as 0.5, or leave it empty.", f.Label, text))
	}
	return x, nil
}

// order is a way to sort the list.
type order struct {
	Sort kv.Sort
	Text string
}

var orders = []order{
	{kv.BySize, "largest"}, {kv.BySurprise, "best (surprise)"}, {kv.ByCohesion, "tightest (cohesion)"},
	{kv.ByItems, "most items"}, {kv.ByDensity, "densest"},
}

// selection is the parameters of a filter, named like the flags of cooma query. Its methods change only copies.
type selection url.Values

// selectionOf keeps those parameters that belong to a filter, without blanks, repeats and the default order.
func selectionOf(query url.Values) selection {
	s := selection{}
	for _, field := range slices.Concat(boxFields, listFields) {
		s.set(field.Key, query[field.Key]...)
	}
	for _, field := range numberFields {
		s.set(field.Key, query.Get(field.Key))
	}
	if s.set("of", query.Get("of")); s.get("of") == "" && query.Get("sort") != string(kv.BySize) {
		s.set("sort", query.Get("sort"))
	}
	return s
}

func (s selection) get(key string) string { return url.Values(s).Get(key) }

func (s selection) set(key string, values ...string) {
	delete(s, key)
	seen := map[string]bool{"": true}
	for _, value := range values {
		if !seen[value] {
			seen[value], s[key] = true, append(s[key], value)
		}
	}
}

// with gives a parameter these values, which may be none.
func (s selection) with(key string, values ...string) selection {
	changed := maps.Clone(s)
	changed.set(key, values...)
	return changed
}

// replacing puts some values, or none, in the place of one.
func (s selection) replacing(key, old string, values ...string) selection {
	at := slices.Index(s[key], old)
	return s.with(key, slices.Concat(s[key][:at], values, s[key][at+1:])...)
}

func (s selection) url() string { return address("/", url.Values(s)) }

// filter has no limit.
func (s selection) filter() (kv.Filter, error) {
	f := kv.Filter{Sort: kv.Sort(cmp.Or(s.get("sort"), string(kv.BySize)))}
	switch of := s.get("of"); of {
	case "":
	case ofTop:
		f = kv.Top()
	case ofCommunities:
		f = kv.Communities()
	default:
		return f, refuseField("of", fmt.Sprintf("Show cannot be %q. Choose one from its menu.", of))
	}
	if !slices.ContainsFunc(orders, func(o order) bool { return o.Sort == f.Sort }) {
		return f, refuseField("sort", fmt.Sprintf("Sort by cannot be %q. Choose an order from its menu.", f.Sort))
	}
	f.Limit = 0
	for _, field := range slices.Concat(boxFields, listFields) {
		*field.of(&f) = s[field.Key]
	}
	for _, field := range numberFields {
		if text := s.get(field.Key); text != "" {
			x, err := field.parse(text)
			if err != nil {
				return f, err
			}
			field.set(&f, x)
		}
	}
	if f.MaxSize > 0 && f.MaxSize < f.MinSize {
		return f, refuseField("max-size", fmt.Sprintf(
			"Max. size, %d, is below Min. size, %d. Raise the one, or lower the other.", f.MaxSize, f.MinSize))
	}
	return f, nil
}

// command returns the words after cooma that ask a store for the same rows.
func (s selection) command(store string) []string {
	words := []string{cmp.Or(s.get("of"), "query"), store}
	for _, key := range slices.Sorted(maps.Keys(s.with("of"))) {
		isField := func(f nameField) bool { return f.Key == key }
		for _, value := range s[key] {
			if strings.HasPrefix(value, "@") && slices.ContainsFunc(listFields, isField) {
				value = "@" + value // or it would name a file
			}
			words = append(words, "--"+key, value)
		}
	}
	if s.get("of") == ofTop {
		words = append(words, "--limit", "0")
	}
	return words
}
