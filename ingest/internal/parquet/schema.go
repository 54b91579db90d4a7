package parquet

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/cooma/cooma/ingest/internal/text"
)

const (
	maxSchemaDepth  = 32
	maxHeadingBytes = 4096
)

// column is a leaf of the schema. A field of a struct is headed outer.inner, and one of a list of structs is a list.
type column struct {
	text.Column
	*format.SchemaElement
	leaf int
	// A value is there if its definition level is present. Its repetition level is at most repeats.
	present, repeats uint32
	// counted, if not nil, stands in for the leaf.
	counted *pandasRange
}

type schemaWalk struct {
	rest   []format.SchemaElement
	leaves []column
}

// findColumns returns the number of leaves, of which some may be no column.
func (f *file) findColumns(meta *footer) (int, error) {
	w := schemaWalk{rest: meta.Schema[1:]}
	if !w.children(&meta.Schema[0], column{}, false, 0) || len(w.rest) > 0 {
		return 0, damaged("its schema is no tree")
	}
	indexes, first := pandasIndexes(meta.Notes)
	if len(first) > 0 && first[0].counted.length() != meta.Rows {
		// The range has outlived its rows, as it does when pyarrow filters or splits a table.
		first[0].Refusal = text.Errorf(0, "stale-index",
			"its index %s is lost, since pandas stored it as a range of %d "+
				"numbers and the file has %d rows: write the table again with index=True, or choose other columns with %s",
			text.Excerpt(first[0].Heading), first[0].counted.length(), meta.Rows, f.source.Role.Of("columns"))
	}
	var others []column
	var nested []string
	for _, c := range w.leaves {
		switch {
		case c.repeats > 1:
			nested = append(nested, c.Heading)
		case indexes[c.Heading]:
			if strings.HasPrefix(c.Heading, "__index_level_") {
				c.Heading = ""
			}
			first = append(first, c)
		default:
			others = append(others, c)
		}
	}
	if nested != nil {
		f.source.Caveat("nested-lists",
			"lists of lists are not read, so these columns are left out: %s; if they matter, "+
				"flatten them", text.Several(nested, 5))
	}
	if f.columns = slices.Concat(first, others); len(nested) == len(w.leaves) {
		return 0, text.Errorf(0, "unsupported-parquet",
			"the Parquet file has no column of values or of lists: write the table again")
	}
	return len(w.leaves), nil
}

// children walks those of a group. A list or a map has a repeated level within it, and the list's element one more:
// neither is named.
func (w *schemaWalk) children(group *format.SchemaElement, above column, inList bool, depth int) bool {
	isList := is[*format.ListType](group, deprecated.List)
	unnamed := isList || is[*format.MapType](group, deprecated.Map) || inList && group.NumChildren.V == 1
	for range group.NumChildren.V {
		if len(w.rest) == 0 || depth > maxSchemaDepth || len(above.Heading) > maxHeadingBytes {
			return false
		}
		c := above
		c.SchemaElement, w.rest = &w.rest[0], w.rest[1:]
		if depth == 0 {
			c.Heading = text.Clean(c.Name)
		} else if !unnamed {
			c.Heading += "." + text.Clean(c.Name)
		}
		if c.RepetitionType.V != format.Required {
			c.present++
		}
		if c.RepetitionType.V == format.Repeated {
			c.repeats, c.List = c.repeats+1, true
		}
		if c.NumChildren.V == 0 && c.Type.Valid {
			c.leaf = len(w.leaves)
			w.leaves = append(w.leaves, c)
		} else if !w.children(c.SchemaElement, c, isList, depth+1) {
			return false
		}
	}
	return true
}

// is reports whether an element is annotated so, in the present way or in the old.
func is[T format.LogicalTypeValue](e *format.SchemaElement, old ...deprecated.ConvertedType) bool {
	_, ok := e.LogicalType.Value.(T)
	return ok || e.ConvertedType.Valid && slices.Contains(old, e.ConvertedType.V)
}

// pandasNote is what pandas says of its frame.
// An index is the name of a column, or describes a range that is not stored.
type pandasNote struct {
	Indexes []json.RawMessage `json:"index_columns"`
}

// pandasRange is an index of evenly spaced integers. One that has a name was a column before set_index.
type pandasRange struct {
	Name              string
	Start, Stop, Step int64
}

func (r *pandasRange) length() int64 {
	switch {
	case r.Step > 0 && r.Stop > r.Start:
		return (r.Stop-r.Start-1)/r.Step + 1
	case r.Step < 0 && r.Stop < r.Start:
		return (r.Stop-r.Start+1)/r.Step + 1
	}
	return 0
}

// pandasIndexes returns the stored columns that are indexes, and a column for a range that has a name.
func pandasIndexes(notes []note) (stored map[string]bool, ranges []column) {
	stored = map[string]bool{}
	for _, n := range notes {
		var frame pandasNote
		if n.Key != "pandas" || json.Unmarshal([]byte(n.Value), &frame) != nil {
			continue
		}
		for _, index := range frame.Indexes {
			var name string
			var counted pandasRange
			if json.Unmarshal(index, &name) == nil {
				stored[name] = true
			} else if json.Unmarshal(index, &counted) == nil && counted.Name != "" {
				ranges = []column{{Column: text.Column{Heading: text.Clean(counted.Name)}, counted: &counted}}
			}
		}
	}
	return stored, ranges
}
