package ingest

import (
	"cmp"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/natural"
)

// bookkeeping knows the files that Spark, Hadoop, Dask and their like write beside the parts.
var bookkeeping = regexp.MustCompile(`^\.|\.crc$|^_(SUCCESS|(common_)?metadata|(started|committed)_.*)$`)

// partName knows the names that pyarrow, Spark and DuckDB give to the parts.
var partName = regexp.MustCompile(`^(part-|data_)\d`)

// nullPartition is the value in the name of the folder that has the rows without one.
const nullPartition = "__HIVE_DEFAULT_PARTITION__"

// versionedTables keep the files of their old versions beside the present ones, and only a log tells which are which.
var versionedTables = []struct {
	name  string
	entry *regexp.Regexp
}{
	{"Hudi", regexp.MustCompile(`^\.hoodie(_partition_metadata.*)?$`)},
	{"Delta Lake", regexp.MustCompile(`^_delta_log$`)},
	{"Iceberg", regexp.MustCompile(`^(v\d+|\d+-[-0-9a-f]+)(\.gz)?\.metadata\.json$`)},
}

// listParts finds the files of a folder, and of the folders within it.
func (in *input) listParts() error {
	var parts []part
	// The closing separator follows a link to the folder.
	root := filepath.Clean(in.path) + string(filepath.Separator)
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == root {
			return err
		}
		if isPart, err := isPart(entry); !isPart {
			return err
		}
		info, err := os.Stat(path)
		if err == nil && (info.Size() > 0 || !info.Mode().IsRegular()) {
			parts = append(parts, part{path: path, size: info.Size()})
		}
		return text.Locate(err, path, 0)
	})
	if err == nil && parts == nil {
		return text.Errorf(0, "empty-folder", "the folder holds no file with anything in it: check the path")
	}
	// The first part is the evidence for all, so it should have values, and Spark's parts may be of any size.
	nulls := func(p part) int { return strings.Count(p.path, nullPartition) }
	slices.SortFunc(parts, func(a, b part) int { return cmp.Or(nulls(a)-nulls(b), natural.Compare(a.path, b.path)) })
	if len(parts) > 1 && strings.HasPrefix(filepath.Base(parts[0].path), "part") {
		largest := slices.MaxFunc(parts, func(a, b part) int {
			return cmp.Or(nulls(b)-nulls(a), cmp.Compare(a.size, b.size))
		})
		if largest.size > 4*parts[0].size {
			parts[slices.Index(parts, largest)], parts[0] = parts[0], largest
		}
	}
	in.parts = parts
	return err
}

// isPart reports whether an entry of a folder holds rows. Its error is a refusal of the folder, or filepath.SkipDir.
func isPart(entry fs.DirEntry) (bool, error) {
	name := entry.Name()
	for _, kind := range versionedTables {
		if kind.entry.MatchString(name) {
			return false, text.Errorf(0, "versioned-table", "it holds %s, so it is a table of %s, whose parts may be "+
				"outdated: write its present rows into a new folder, as plain Parquet", text.Excerpt(name), kind.name)
		}
	}
	switch {
	case !entry.IsDir():
		return !bookkeeping.MatchString(name), nil
	case bookkeeping.MatchString(name):
		return false, filepath.SkipDir
	case strings.HasPrefix(name, "_") && !strings.Contains(name, "="):
		return false, text.Errorf(0, "unfinished-folder",
			"it holds the folder %s, so its parts may be unfinished or outdated: "+
				"write the table again into a new folder", text.Excerpt(name))
	}
	return false, nil
}

// partitions returns the columns that Hive's convention keeps in the path of a part, as in item=a/part-0.parquet.
func (in *input) partitions(path string) (headings, values []string) {
	within, err := filepath.Rel(in.path, filepath.Dir(path))
	if err != nil || !in.isFolder {
		return nil, nil
	}
	unescape := func(written string) string {
		if plain, err := url.PathUnescape(written); err == nil {
			written = plain
		}
		return text.Clean(written)
	}
	for folder := range strings.SplitSeq(within, string(filepath.Separator)) {
		if heading, value, ok := strings.Cut(folder, "="); ok {
			if value == nullPartition {
				value = ""
			}
			headings, values = append(headings, unescape(heading)), append(values, unescape(value))
		}
	}
	return headings, values
}

// addPartitions gives a part that was just opened the columns that its path holds, if it cannot do without them.
// Otherwise they are left out, since a column such as the year would only compete with the part's own.
func (in *input) addPartitions(f *file, path string) error {
	headings, values := in.partitions(path)
	if headings == nil {
		// pyarrow names a folder after the value alone, as in a/part-0.parquet.
		if folder := filepath.Dir(path); in.isFolder && !f.Forced.Several && folder != filepath.Clean(in.path) &&
			partName.MatchString(f.Forced.BareItem) {
			f.Forced.BareItem = filepath.Base(folder)
		}
		return nil
	}
	own := f.Headings()
	if in.first == nil { // the later parts must have the same columns
		in.partitionsRead = syntax.Filter(headings, func(heading string) bool { return f.needsPartition(heading, own) })
	}
	needed := in.partitionsRead
	valueOf := func(heading string) string { return values[slices.Index(headings, heading)] }
	for _, heading := range headings {
		switch {
		case hasHeading(own, heading):
		case !slices.Contains(needed, heading):
			f.Caveat("partitions-ignored", "the names of its folders, such as %s, are not read as a column; "+
				"if that one is needed, name it in %s", text.Excerpt(heading+"="+valueOf(heading)),
				f.Role.Of("columns"))
		case f.Typed != nil:
			f.AddColumn(heading, valueOf(heading))
			f.Forced.BareItem = ""
		case len(own) == 1 && len(needed) == 1 && f.Role == text.ItemRole && f.Forced.Columns == nil &&
			f.Forced.Where == nil && valueOf(heading) != "" && !columns.NamesItems(own[0]):
			f.Forced.BareItem = valueOf(heading)
		default:
			return text.Errorf(0, "partitioned-text", "its column %s stands only in the names of its folders, "+
				"which are read as a column for Parquet and JSON records alone: "+
				"write the table as one of those, or without partitions", text.Excerpt(heading))
		}
	}
	return nil
}

func hasHeading(headings []string, wanted string) bool {
	return slices.ContainsFunc(headings, func(heading string) bool { return strings.EqualFold(heading, wanted) })
}

// needsPartition reports whether the options or the part's role ask for a column that is not among its own.
func (f *file) needsPartition(heading string, own []string) bool {
	isPastOwn := func(column string) bool {
		number, err := strconv.Atoi(column)
		return err == nil && f.Typed != nil && number > len(own)
	}
	isTested := func(c syntax.Condition) bool { return strings.EqualFold(c.Column, heading) }
	switch {
	case hasHeading(own, heading):
		return false
	case hasHeading(f.Forced.Columns, heading), syntax.Some(f.Forced.Columns, isPastOwn),
		syntax.Some(f.Forced.Where, isTested):
		return true
	case f.Forced.Columns != nil || f.Forced.Above != nil || f.Forced.FirstVertex != nil:
		return false
	}
	switch isItem := f.Role == text.ItemRole && columns.NamesItems(heading); {
	case len(own) == 1:
		return !f.Forced.Several || isItem
	case f.countNameColumns(own) < 2:
		return !columns.MeasureWords.Heads(heading)
	case !isItem || syntax.Some(own, columns.NamesItems):
		return false
	}
	// A partition such as sample or category may as well divide a table whose items have an unusual heading.
	return slices.Contains(syntax.Words(heading), "item") || syntax.Every(own, columns.NamesVertices)
}

// countNameColumns counts a part's own columns that could hold names, as one of scores or of dates cannot.
func (f *file) countNameColumns(own []string) (count int) {
	rows := f.FirstRows()
	for column, heading := range own {
		isMeasure := func(l text.Line) bool { return column < len(l.Values) && syntax.IsFraction(l.Values[column]) }
		if !columns.MeasureWords.Heads(heading) && !syntax.Most(rows, isMeasure) {
			count++
		}
	}
	return count
}
