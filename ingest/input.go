package ingest

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/format"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/natural"
)

// input is what one path of the options names: a file, or a folder of parts.
type input struct {
	path, name string
	isFolder   bool
	parts      []part
	// first is opened with those of all other inputs, as evidence about them. The other parts are opened one at a time.
	first *file

	notes, warnings []string
	removals        []text.Removal
	sought          map[string]bool // as in [table.Findings], of all parts
}

type part struct {
	path string
	size int64 // 0 if it is not known
}

// file is one that is open.
type file struct {
	*table.File
	format *format.Format // nil for a table that nothing names
	table  *table.Table
	own    *table.File // if it is an edge file that gives items too: what the user said of those
	close  func()      // may be called again
}

func (f *file) holdsNodes() bool { return f.format != nil && f.format.HoldsItems }

// newInput lists the parts of a folder. Whatever else is wrong with a path shows when it is opened.
func newInput(path string) (*input, error) {
	in := &input{path: path, name: path, parts: []part{{path: path}}, sought: map[string]bool{}}
	if info, err := os.Stat(path); err == nil && path != "-" {
		if in.isFolder = info.IsDir(); in.isFolder {
			return in, in.listParts()
		}
		in.parts[0].size = info.Size()
	}
	return in, nil
}

// bookkeeping knows the files that Spark, Hadoop, Dask and their like write beside the parts.
var bookkeeping = regexp.MustCompile(`^\.|\.crc$|^_(SUCCESS|(common_)?metadata|(started|committed)_.*)$`)

func (in *input) listParts() error {
	var parts []part
	var partition string
	// The closing separator follows a link to the folder.
	root := filepath.Clean(in.path) + string(filepath.Separator)
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == root:
			return err
		case bookkeeping.MatchString(entry.Name()) && entry.IsDir():
			return filepath.SkipDir
		case bookkeeping.MatchString(entry.Name()):
		case entry.IsDir() && strings.HasPrefix(entry.Name(), "_"):
			return text.ErrorAt(0, "it holds the folder %s, so its parts may be unfinished or outdated: write the table again into a new folder", text.Excerpt(entry.Name()))
		case entry.IsDir() && strings.Contains(entry.Name(), "="):
			partition = entry.Name()
		case !entry.IsDir():
			info, err := os.Stat(path)
			if err == nil && (info.Size() > 0 || !info.Mode().IsRegular()) {
				parts = append(parts, part{path, info.Size()})
			}
			return text.Locate(err, path, 0)
		}
		return nil
	})
	if err == nil && parts == nil {
		return text.ErrorAt(0, "the folder holds no file with anything in it: check the path")
	}
	if partition != "" {
		in.warn("the names of its folders, such as " + text.Excerpt(partition) + ", are not read as a column; if that one is needed, write the table without partitions")
	}
	slices.SortFunc(parts, func(a, b part) int { return natural.Compare(a.path, b.path) })
	// Spark's parts may be of any size, and the first is the evidence for all.
	if len(parts) > 1 && strings.HasPrefix(filepath.Base(parts[0].path), "part") {
		if largest := slices.MaxFunc(parts, func(a, b part) int { return cmp.Compare(a.size, b.size) }); largest.size > 4*parts[0].size {
			parts[slices.Index(parts, largest)], parts[0] = parts[0], largest
		}
	}
	in.parts = parts
	return err
}

func (in *input) warn(message string) {
	in.warnings = append(in.warnings, text.Printable(in.name)+": "+message)
}

func (in *input) note(message string) {
	in.notes = append(in.notes, text.Printable(in.name)+": "+message)
}

// absorb keeps what there is to say of a part that has been read.
func (in *input) absorb(f *file) error {
	f.NoteEncoding()
	found := f.Report
	if f.own != nil {
		in.gather(f.own)
	}
	in.gather(f.File)
	if first := in.first.Report; found.Columns != nil && first.Columns != nil && !slices.Equal(found.Columns, first.Columns) && found.Header == nil {
		return f.Locate(text.ErrorAt(0, "its columns %v seem to be the ones to read, but %v in %s: name them with %s-columns, or give unlike files a %[4]s each",
			found.Columns, first.Columns, text.Printable(in.first.Name), f.Role))
	}
	return nil
}

func (in *input) gather(f *table.File) {
	for _, condition := range f.Report.Unapplied {
		f.Note(fmt.Sprintf("%s-where %s does not apply to it, as it has no such column", f.Role, text.ShellWord(condition)))
	}
	if f.Report.ColumnsUnapplied {
		f.Note(fmt.Sprintf("%s-columns does not apply to it, as it has no such columns", f.Role))
	}
	for warning, seen := range f.Report.Sought {
		in.sought[warning] = in.sought[warning] || seen
	}
	in.notes, in.warnings = addNew(in.notes, f.Notes), addNew(in.warnings, f.Warnings)
	in.removals = append(in.removals, f.Removals...)
}

// particulars are what differs between two parts' messages of one kind: the file, the numbers and what is quoted.
var particulars = regexp.MustCompile(`^.*?: |\d+|"(\\.|[^"\\])*"`)

// addNew adds a part's messages, but for those of a kind that an earlier part has given.
func addNew(known, more []string) []string {
	earlier := known
	for _, message := range more {
		kind := particulars.ReplaceAllString(message, "")
		if !slices.ContainsFunc(earlier, func(other string) bool { return particulars.ReplaceAllString(other, "") == kind }) {
			known = append(known, message)
		}
	}
	return known
}
