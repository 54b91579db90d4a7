// Package audit looks once at the instance that the files gave, whatever their formats, for the marks that a misreading
// leaves. It refuses what can hardly be meant, unless the user has confirmed the reading, and warns of the rest.
// It changes nothing, and reads no file.
package audit

import (
	"iter"
	"slices"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/flat"
)

// The options that messages suggest.
const (
	edgesOption   diagnostic.Option = "edges"
	edgesColumns  diagnostic.Option = "edges-columns"
	edgesWhere    diagnostic.Option = "edges-where"
	itemsOption   diagnostic.Option = "items"
	itemsColumns  diagnostic.Option = "items-columns"
	itemsLayout   diagnostic.Option = "items-layout"
	itemsWhere    diagnostic.Option = "items-where"
	aliasesOption diagnostic.Option = "aliases"
)

// Side is the files of one role.
type Side struct {
	*collect.PairSet
	// Rivals are the files as read by the kinds of identifier that were not chosen.
	Rivals   []*collect.PairSet
	Name     string
	Spelling collect.Spelling
	// Layout and Columns are those of the first file, as in its report.
	Layout  string
	Columns []int
	// ByIndex says that its vertices were read from a column of row numbers.
	ByIndex  bool
	Filtered bool // by conditions
	Guessed  bool // some file is a table that no format names
	// HasComments says that such a table is text, in which a line that begins with # is passed over.
	HasComments bool
	Confirmed   bool // the user has said how to read them
	Exact       bool // a program wrote them just as they are meant, so they cannot be misread
}

// Case is one instance under audit.
type Case struct {
	Edges, Items Side
	// Joined is false where the edge files hold all the items.
	Joined  bool
	Built   *flat.Graph
	Holders []int // of each item

	Warnings []*diagnostic.Diagnostic
	// explainedTwins says that a warning has already shown vertices that differ only slightly.
	explainedTwins bool
}

// Check audits the instance as the files give it.
func (c *Case) Check() error {
	var checks []func() error
	if c.Joined {
		checks = append(checks, c.checkShared)
	}
	if c.Joined && !c.Edges.Exact {
		checks = append(checks, c.checkEnds, c.checkVertexSyntax)
	}
	if !c.Items.Exact {
		checks = append(checks, c.checkItemSyntax, c.checkCounts, c.checkCrossed, c.checkUnshared)
	}
	for _, check := range checks {
		if err := check(); err != nil {
			return err
		}
	}
	c.warnOfMissingValues()
	c.warnOfTwins()
	return nil
}

// CheckYield warns of an instance that, as it is to be mined, has no connector of two vertices.
func (c *Case) CheckYield() {
	if len(c.Built.Adjacency.Values) == 0 {
		cause := diagnostic.Plain("it holds no edges")
		if c.Edges.Filtered {
			cause = diagnostic.Textf("no edge is left after %s", edgesWhere)
		}
		c.warn(c.Edges, "no-edges", "%s, so every connector is a single vertex", cause)
	}
	if c.Built.VertexNames.Len() > 1 && !slices.ContainsFunc(c.Holders, func(n int) bool { return n > 1 }) {
		shown := "no vertex holds an item"
		if at := slices.Index(c.Holders, 1); at >= 0 {
			shown = "no two vertices share an item, such as " + text.Excerpt(c.Built.ItemNames.At(uint32(at)))
		}
		remedy := ": check which columns and rows are read"
		if c.Items.Exact {
			remedy = ""
		}
		c.warn(c.Items, "no-shared-items", "%s, so no connector has two vertices%s", shown, remedy)
	}
}

func (c *Case) warn(s Side, code, format string, args ...any) {
	c.Warnings = append(c.Warnings, diagnostic.Warningf(code, format, args...).At(s.Name, 0))
}

func (s Side) refuse(code, format string, args ...any) error {
	return diagnostic.Errorf(code, format, args...).At(s.Name, 0)
}

// doubt refuses a grave sign of a misreading if the reading was only a guess, and otherwise warns of it.
func (c *Case) doubt(s Side, grave bool, code, format string, args ...any) error {
	if grave && s.Guessed && !s.Confirmed {
		return s.refuse(code, "%s. If it is meant so, confirm with %s",
			diagnostic.Textf(format, args...), s.Spelling.Role.Of("layout").With(s.Layout))
	}
	c.warn(s, code, format, args...)
	return nil
}

// sampled bounds the names in which a mark or a cause is sought.
const sampled = 50_000

// spread yields up to sampled numbers below n, evenly.
func spread(n int) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for i := 0; i < n; i += n/sampled + 1 {
			if !yield(uint32(i)) {
				return
			}
		}
	}
}
