package explorer

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"github.com/cooma/cooma/kv"
)

// parseFilter reads a filter from parameters named like the flags of cooma
// query. It ignores empty ones, and returns what it could read even on an error.
func parseFilter(query url.Values) (kv.Filter, error) {
	f := kv.Filter{Vertices: distinct(query["vertex"]), Items: distinct(query["item"]), Sort: kv.Sort(query.Get("sort"))}
	var problems [5]error
	f.MinSize, problems[0] = wholeNumber(query, "min-size")
	f.MaxSize, problems[1] = wholeNumber(query, "max-size")
	f.MinItems, problems[2] = wholeNumber(query, "min-items")
	f.MinDensity, problems[3] = fraction(query, "min-density")
	if query.Get("max-overlap") != "" {
		f.MaxOverlap = new(0.0)
		*f.MaxOverlap, problems[4] = fraction(query, "max-overlap")
	}
	return f, cmp.Or(problems[:]...)
}

func distinct(names []string) []string {
	var kept []string
	seen := map[string]bool{"": true}
	for _, name := range names {
		if !seen[name] {
			seen[name] = true
			kept = append(kept, name)
		}
	}
	return kept
}

func wholeNumber(query url.Values, key string) (int, error) {
	n, err := strconv.Atoi(cmp.Or(query.Get(key), "0"))
	if err != nil || n < 0 {
		return 0, refuse(http.StatusBadRequest, fmt.Sprintf("%s must be a whole number, not %q.", key, query.Get(key)))
	}
	return n, nil
}

func fraction(query url.Values, key string) (float64, error) {
	x, err := strconv.ParseFloat(cmp.Or(query.Get(key), "0"), 64)
	if err != nil || math.IsNaN(x) || x < 0 || x > 1 {
		return 0, refuse(http.StatusBadRequest, fmt.Sprintf("%s must be from 0 to 1, not %q.", key, query.Get(key)))
	}
	return x, nil
}

// filterQuery is the inverse of parseFilter. It leaves out defaults.
func filterQuery(f kv.Filter) url.Values {
	query := url.Values{"vertex": f.Vertices, "item": f.Items}
	for key, n := range map[string]int{"min-size": f.MinSize, "max-size": f.MaxSize, "min-items": f.MinItems} {
		if n != 0 {
			query.Set(key, strconv.Itoa(n))
		}
	}
	if f.MinDensity != 0 {
		query.Set("min-density", strconv.FormatFloat(f.MinDensity, 'f', -1, 64))
	}
	if f.MaxOverlap != nil {
		query.Set("max-overlap", strconv.FormatFloat(*f.MaxOverlap, 'f', -1, 64))
	}
	if f.Sort != "" && f.Sort != kv.BySize {
		query.Set("sort", string(f.Sort))
	}
	return query
}

// queryCommand returns the words after cooma that ask a store for a filter.
func queryCommand(store string, f kv.Filter) []string {
	words, query := []string{"query", store}, filterQuery(f)
	for _, key := range slices.Sorted(maps.Keys(query)) {
		for _, value := range query[key] {
			words = append(words, "--"+key, value)
		}
	}
	return words
}

// hasBlanks reports whether a query has the empty fields that a form sends.
func hasBlanks(query url.Values) bool {
	for _, values := range query {
		if slices.Contains(values, "") {
			return true
		}
	}
	return false
}
