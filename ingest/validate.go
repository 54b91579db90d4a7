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
)

func (o Options) validate() error {
	switch {
	case o.Edges == "":
		return text.ErrorAt(0, "no edge file: name one with --edges")
	case slices.Contains(o.MoreEdges, ""), len(o.MoreItems) > 0 && slices.Contains(o.itemPaths(), ""):
		return text.ErrorAt(0, "a path of --edges or --items is empty: name a file, or drop that flag")
	case len(syntax.Filter(slices.Concat(o.edgePaths(), o.itemPaths(), []string{o.Aliases}), func(path string) bool { return path == "-" })) > 1:
		return text.ErrorAt(0, "two files cannot both be standard input: give - to just one of --edges, --items and --aliases")
	case o.Aliases == "" && !reflect.ValueOf(o.AliasFormat).IsZero():
		return text.ErrorAt(0, "the flags --aliases-… need a table: name it with --aliases")
	case o.ListSeparator != "" && o.ListSeparator != "none" && text.ParseSeparator(o.ListSeparator) == 0:
		return text.ErrorAt(0, "--list-separator is %q: use comma, semicolon, tab, space, pipe, none or one punctuation mark", o.ListSeparator)
	case o.MaxHolders < 0:
		return text.ErrorAt(0, "--max-holders is %d: use a number of vertices, or 0 for any", o.MaxHolders)
	case o.ItemsFirstVertex != nil && *o.ItemsFirstVertex < 0:
		return text.ErrorAt(0, "--items-first-vertex is %d: use a number from 0", *o.ItemsFirstVertex)
	case o.ItemsAbove != nil && math.IsNaN(*o.ItemsAbove):
		return text.ErrorAt(0, "--items-above is not a number: use one, such as 0")
	}
	return cmp.Or(o.validateColumns(), o.EdgeFormat.validate(text.EdgeRole), o.ItemFormat.validate(text.ItemRole))
}

func (o Options) validateColumns() error {
	edges, items := o.EdgeFormat.Columns, o.ItemFormat.Columns
	switch {
	case len(edges) != 0 && len(edges) != 2:
		return text.ErrorAt(0, "--edges-columns is %q: name two columns, as in 1,3", edges)
	case len(o.AliasFormat.Columns) != 0 && len(o.AliasFormat.Columns) != 2:
		return text.ErrorAt(0, "--aliases-columns is %q: name the column that joins the item file, and the one that joins the edge file, as in 2,1", o.AliasFormat.Columns)
	case len(items) == 1 && o.ItemsFirstVertex == nil:
		return text.ErrorAt(0, "--items-columns is %q: name the column of vertices and then those of items, as in 1,3", items)
	}
	return nil
}

func (f Format) validate(r text.Role) error {
	withColumns := []Layout{"", Pairs, Lists, Sets, GAF, Gene2GO, STRING, BioGRID, MITAB}
	switch {
	case f.Layout != "" && !slices.Contains(format.Layouts(r), detect.Layout(f.Layout)):
		return text.ErrorAt(0, "%s-layout is %q: use one of %v", r, f.Layout, format.Layouts(r))
	case len(f.Columns) != 0 && !slices.Contains(withColumns, f.Layout) && (f.Layout != Matrix || r == text.EdgeRole):
		return text.ErrorAt(0, "%s-columns does not apply to the layout %s: drop one of the two", r, f.Layout)
	}
	return f.validateDialect(r)
}

func (f Format) validateDialect(r text.Role) error {
	switch {
	case f.Header != "" && f.Header != WithHeader && f.Header != NoHeader:
		return text.ErrorAt(0, "%s-header is %q: use yes or no", r, f.Header)
	case f.Separator != "" && text.ParseSeparator(f.Separator) == 0:
		return text.ErrorAt(0, "%s-separator is %q: use comma, semicolon, tab, space, pipe or one punctuation mark", r, f.Separator)
	case f.Encoding != "" && text.NamedEncoding(f.Encoding) == nil:
		return text.ErrorAt(0, "%s-encoding is %q: use a name such as utf-8, utf-16le, windows-1252 or shift_jis", r, f.Encoding)
	case f.Skip < 0:
		return text.ErrorAt(0, "%s-skip is %d: use a number of lines from 0", r, f.Skip)
	}
	return nil
}

// newFile returns a file that is yet to be opened, with what the user said of it.
func newFile(path string, r text.Role, f Format) (*table.File, error) {
	file := &table.File{
		Source: text.NewSource(path, r, f.Encoding),
		Forced: detect.Settings{Layout: detect.Layout(f.Layout), Header: detect.Header(f.Header), Separator: f.Separator, Skip: f.Skip},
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
			return s, text.ErrorAt(0, `%s-strip is %s: %s; give a regular expression in quotes, such as '\.\d+$'`, r, text.Excerpt(strip), text.Printable(err.Error()))
		}
	}
	return s, nil
}

func (o Options) attributes() []string {
	return slices.DeleteFunc(append([]string{o.Attribute}, o.MoreAttributes...), func(name string) bool { return name == "" })
}
