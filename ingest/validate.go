package ingest

import (
	"cmp"
	"math"
	"reflect"
	"regexp"
	"slices"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/format"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// The options that this package's messages name.
const (
	edgesOption       diagnostic.Option = "edges"
	itemsOption       diagnostic.Option = "items"
	aliasesOption     diagnostic.Option = "aliases"
	fromOption        diagnostic.Option = "from"
	firstVertexOption diagnostic.Option = "items-first-vertex"
	itemsAbsentOption diagnostic.Option = "items-absent"
	maxHoldersOption  diagnostic.Option = "max-holders"
	mutualOption      diagnostic.Option = "mutual"
)

func invalidf(format string, args ...any) error {
	return diagnostic.Errorf("invalid-option", format, args...)
}

func (o Options) validate() error {
	isStdin := func(path string) bool { return path == "-" }
	switch {
	case o.Edges == "":
		return invalidf("no edge file: name one with %s", edgesOption)
	case slices.Contains(o.MoreEdges, ""), len(o.MoreItems) > 0 && slices.Contains(o.itemPaths(), ""):
		return invalidf("a path of %s or %s is empty: name a file, or leave it out", edgesOption, itemsOption)
	case len(syntax.Filter(slices.Concat(o.edgePaths(), o.itemPaths(), []string{o.Aliases}), isStdin)) > 1:
		return invalidf("two files cannot both be standard input: give - to just one of %s, %s and %s",
			edgesOption, itemsOption, aliasesOption)
	case o.Aliases == "" && !reflect.ValueOf(o.AliasFormat).IsZero():
		return invalidf("%s and its like need a table: name it with %s", aliasesOption.Of("columns"), aliasesOption)
	case o.ListSeparator != "" && o.ListSeparator != "none" && text.ParseSeparator(o.ListSeparator) == 0:
		return invalidf("%s is %q: use comma, semicolon, tab, space, pipe, newline, none or one punctuation mark",
			diagnostic.Option("list-separator"), o.ListSeparator)
	case o.MaxHolders < 0:
		return invalidf("%s is %d: use a number of vertices, or 0 for any", maxHoldersOption, o.MaxHolders)
	case o.ItemsFirstVertex != nil && *o.ItemsFirstVertex < 0:
		return invalidf("%s is %d: use a number from 0", firstVertexOption, *o.ItemsFirstVertex)
	case o.ItemsAbove != nil && math.IsNaN(*o.ItemsAbove):
		return invalidf("%s is not a number: use one, such as 0", itemsOption.Of("above"))
	}
	return cmp.Or(o.validateColumns(), o.EdgeFormat.validate(text.EdgeRole), o.ItemFormat.validate(text.ItemRole))
}

func (o Options) validateColumns() error {
	edges, items, aliases := o.EdgeFormat.Columns, o.ItemFormat.Columns, o.AliasFormat.Columns
	switch {
	case len(edges) != 0 && len(edges) != 2:
		return invalidf("%s is %q: name two columns, as in 1,3", edgesOption.Of("columns"), edges)
	case len(aliases) != 0 && len(aliases) != 2:
		return invalidf("%s is %q: "+
			"name the column that joins the item file, and the one that joins the edge file, as in 2,1",
			aliasesOption.Of("columns"), aliases)
	case len(items) == 1 && o.ItemsFirstVertex == nil:
		return invalidf("%s is %q: name the column of vertices and then those of items, as in 1,3",
			itemsOption.Of("columns"), items)
	}
	return nil
}

func (f Format) validate(r text.Role) error {
	withColumns := []Layout{"", Pairs, Lists, Sets, GMX, GAF, Gene2GO, STRING, BioGRID, MITAB}
	switch {
	case f.Layout != "" && !slices.Contains(format.Layouts(r), detect.Layout(f.Layout)):
		return invalidf("%s is %q: use one of %v", r.Of("layout"), f.Layout, format.Layouts(r))
	case len(f.Columns) != 0 && !slices.Contains(withColumns, f.Layout) && (f.Layout != Matrix || r == text.EdgeRole):
		return invalidf("%s does not apply to the layout %s: drop one of the two", r.Of("columns"), f.Layout)
	}
	return f.validateDialect(r)
}

func (f Format) validateDialect(r text.Role) error {
	switch {
	case f.Header != "" && f.Header != WithHeader && f.Header != NoHeader:
		return invalidf("%s is %q: use yes or no", r.Of("header"), f.Header)
	case f.Separator != "" && text.ParseSeparator(f.Separator) == 0:
		return invalidf("%s is %q: use comma, semicolon, tab, space, pipe or one punctuation mark",
			r.Of("separator"), f.Separator)
	case f.Encoding != "" && text.NamedEncoding(f.Encoding) == nil:
		return invalidf("%s is %q: use a name such as utf-8, utf-16le, windows-1252 or shift_jis",
			r.Of("encoding"), f.Encoding)
	case f.Skip < 0:
		return invalidf("%s is %d: use a number of lines from 0", r.Of("skip"), f.Skip)
	}
	return nil
}

// newFile returns a file that is yet to be opened, with what the user said of it.
func newFile(path string, r text.Role, f Format) (*table.File, error) {
	file := &table.File{
		Source: text.NewSource(path, r, f.Encoding),
		Forced: detect.Settings{
			Layout: detect.Layout(f.Layout), Header: detect.Header(f.Header), Separator: f.Separator, Skip: f.Skip,
		},
	}
	if file.Sheet = f.Sheet; len(f.Columns) > 0 {
		file.Forced.Columns = f.Columns
	}
	for _, written := range f.Where {
		c, err := syntax.ParseCondition(written, r)
		if err != nil {
			return nil, err
		}
		file.Forced.Where = append(file.Forced.Where, c)
	}
	return file, nil
}

// withFrom makes the store of From the first of the edge files and of the item files.
func (o Options) withFrom() Options {
	if o.From == "" {
		return o
	}
	if o.Edges != "" {
		o.MoreEdges = o.edgePaths()
	}
	o.Edges, o.Items, o.MoreItems = o.From, o.From, o.itemPaths()
	return o
}

func (o Options) edgePaths() []string { return append([]string{o.Edges}, o.MoreEdges...) }

func (o Options) itemPaths() []string {
	if o.Items == "" && len(o.MoreItems) == 0 {
		return nil
	}
	return append([]string{o.Items}, o.MoreItems...)
}

func newSpelling(r text.Role, strip string, offset int) (s collect.Spelling, err error) {
	if s.Role, s.Offset = r, offset; strip != "" {
		if s.Strip, err = regexp.Compile(strip); err != nil {
			return s, invalidf(`%s is %s: %s; give a regular expression in quotes, such as '\.\d+$'`,
				r.Of("strip"), text.Excerpt(strip), diagnostic.Printable(err.Error()))
		}
	}
	return s, nil
}

func (o Options) attributes() []string {
	all := append([]string{o.Attribute}, o.MoreAttributes...)
	return slices.DeleteFunc(all, func(name string) bool { return name == "" })
}
