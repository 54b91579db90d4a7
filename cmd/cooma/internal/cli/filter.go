package cli

import (
	"bytes"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/kv"
)

// FilterFlags are the flags that select connectors.
type FilterFlags struct {
	cmd   *cobra.Command
	given kv.Filter // its three lists may hold @FILE
}

// AddFilterFlags registers them, with the defaults of a filter that has a MaxOverlap.
func AddFilterFlags(cmd *cobra.Command, defaults kv.Filter) *FilterFlags {
	ff := &FilterFlags{cmd, defaults}
	f, flags := &ff.given, cmd.Flags()
	const orFile = ", each a `name` or label, or @FILE with one a line; repeatable"
	flags.StringArrayVar(&f.Vertices, "vertex", nil,
		"a vertex that the connector must contain, by `name` or label; repeatable")
	flags.StringArrayVar(&f.Items, "item", nil, "an item that it must share, by `name` or label; repeatable")
	flags.StringArrayVar(&f.AnyVertices, "any-vertex", nil, "it must contain at least one of these vertices"+orFile)
	flags.StringArrayVar(&f.AnyItems, "any-item", nil, "it must share at least one of these items"+orFile)
	flags.StringArrayVar(&f.WithoutItems, "without-item", nil, "it must share none of these items"+orFile)
	flags.IntVar(&f.MinSize, "min-size", f.MinSize, "the fewest vertices")
	flags.IntVar(&f.MaxSize, "max-size", 0, "the most vertices")
	flags.IntVar(&f.MinItems, "min-items", 0, "the fewest shared items")
	flags.Float64Var(&f.MinDensity, "min-density", 0, "the least density, from 0 to 1")
	cohesion := "the least cohesion, from 0 to 1"
	if f.OrSurprising {
		cohesion += ", of a row whose surprise is not above 0"
	}
	flags.Float64Var(&f.MinCohesion, "min-cohesion", f.MinCohesion, cohesion)
	flags.Float64Var(f.MaxOverlap, "max-overlap", *f.MaxOverlap,
		"drop a row when more than this `fraction` of its vertices lie in the rows above")
	flags.IntVar(&f.Limit, "limit", f.Limit, "the most rows; 0 for all")
	return ff
}

// Filter returns what the flags ask for, after reading the files that they name.
func (ff *FilterFlags) Filter() (f kv.Filter, err error) {
	f = ff.given
	if f.AnyVertices, err = ff.expand("any-vertex", f.AnyVertices); err != nil {
		return f, err
	}
	if f.AnyItems, err = ff.expand("any-item", f.AnyItems); err != nil {
		return f, err
	}
	f.WithoutItems, err = ff.expand("without-item", f.WithoutItems)
	return f, err
}

// expand replaces each @FILE by its lines. A name that begins with @ is written with two.
func (ff *FilterFlags) expand(option diagnostic.Option, values []string) (names []string, err error) {
	for _, value := range values {
		rest, marked := strings.CutPrefix(value, "@")
		if !marked || strings.HasPrefix(rest, "@") {
			names = append(names, rest)
			continue
		}
		lines, err := ff.readNames(option, rest)
		if err != nil {
			return nil, UsageError{err}
		}
		names = append(names, lines...)
	}
	return names, nil
}

func (ff *FilterFlags) readNames(option diagnostic.Option, path string) (names []string, err error) {
	var text []byte
	if path == "-" {
		text, err = io.ReadAll(ff.cmd.InOrStdin())
	} else {
		text, err = os.ReadFile(path)
	}
	if err == nil { // Windows programs write a byte order mark, and some write UTF-16
		text, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), text)
	}
	if err != nil {
		return nil, diagnostic.Errorf("name-list-unreadable",
			"cannot read the list for %s: %w; for a name that begins with @, write %s", option, err, option.With("@@"+path))
	}
	text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	names = strings.Split(string(text), "\n")
	notText := func(line string) bool { return !utf8.ValidString(line) || strings.ContainsRune(line, 0) }
	if at := slices.IndexFunc(names, notText); at >= 0 {
		return nil, diagnostic.Errorf("name-list-not-text",
			"it is not text in UTF-8; give %s a plain text file with one name a line", option).At(path, at+1)
	}
	if names = slices.DeleteFunc(names, func(line string) bool { return strings.TrimSpace(line) == "" }); len(names) == 0 {
		return nil, diagnostic.Errorf("name-list-empty",
			"it holds no name; give %s a file with one name a line", option).At(path, 0)
	}
	return names, nil
}
