// Package audit looks once at the instance that the files gave, whatever their formats, for the marks that a misreading
// leaves. It refuses what can hardly be meant, unless the user has confirmed the reading, and warns of the rest.
// It changes nothing, and reads no file.
package audit

import (
	"fmt"
	"iter"
	"slices"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/flat"
)

// Side is the files of one role.
type Side struct {
	*collect.Pile
	// Rivals are the files as read by the kinds of identifier that were not chosen.
	Rivals   []*collect.Pile
	Name     string
	Spelling collect.Spelling
	// Layout and Columns are those of the first file, as in its report.
	Layout  string
	Columns []int
	// IfStrangers, if not nil, refuses a reading unless the two sides name nearly the same vertices.
	IfStrangers error

	Filtered  bool // by conditions
	Guessed   bool // some file is a table that no format names
	Confirmed bool // the user has said how to read them
}

// Case is one instance under audit.
type Case struct {
	Edges, Items Side
	// Joined is false where the edge files hold all the items.
	Joined  bool
	Built   *flat.Graph
	Holders []int // of each item

	Warnings []string
}

// Check audits the instance as the files give it.
func (c *Case) Check() error {
	checks := []func() error{c.checkItemSyntax, c.checkCounts, c.checkCrossed}
	if c.Joined {
		checks = append([]func() error{c.checkShared, c.checkEnds, c.checkVertexSyntax}, checks...)
	}
	for _, check := range checks {
		if err := check(); err != nil {
			return err
		}
	}
	c.warnOfMissingValues()
	c.warnOfCaseTwins()
	return nil
}

// CheckYield warns of an instance that, as it is to be mined, has no connector of two vertices.
func (c *Case) CheckYield() {
	if len(c.Built.Adjacency.Values) == 0 {
		cause := "it holds no edges"
		if c.Edges.Filtered {
			cause = "no edge is left after --edges-where"
		}
		c.warn(c.Edges, "%s, so every connector is a single vertex", cause)
	}
	if c.Built.VertexNames.Len() > 1 && !slices.ContainsFunc(c.Holders, func(n int) bool { return n > 1 }) {
		shown := "no vertex holds an item"
		if at := slices.Index(c.Holders, 1); at >= 0 {
			shown = "no two vertices share an item, such as " + text.Excerpt(c.Built.ItemNames.At(uint32(at)))
		}
		c.warn(c.Items, "%s, so no connector has two vertices: check which columns and rows are read", shown)
	}
}

func (c *Case) warn(s Side, format string, args ...any) {
	c.Warnings = append(c.Warnings, text.Printable(s.Name)+": "+fmt.Sprintf(format, args...))
}

func (s Side) refuse(format string, args ...any) error {
	return text.Locate(text.ErrorAt(0, format, args...), s.Name, 0)
}

// doubt refuses a grave mark if the reading was only a guess, and otherwise warns of it.
func (c *Case) doubt(s Side, grave bool, format string, args ...any) error {
	if grave && s.Guessed && !s.Confirmed {
		return s.refuse("%s. If it is meant so, confirm with %s-layout %s", fmt.Sprintf(format, args...), s.Spelling.Role, s.Layout)
	}
	c.warn(s, format, args...)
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
