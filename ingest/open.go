package ingest

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/format"
	"github.com/cooma/cooma/ingest/internal/source"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// openInputs opens the first file of each input, and refuses the options that their formats give no meaning.
func (r *reading) openInputs(ctx context.Context) (err error) {
	o := r.opts
	if err := o.validate(); err != nil {
		return err
	}
	if r.edges.spelling, err = newSpelling(text.EdgeRole, o.EdgesStrip, 0); err != nil {
		return err
	}
	if r.items.spelling, err = newSpelling(text.ItemRole, o.ItemsStrip, o.ItemsOffset); err != nil {
		return err
	}
	if o.From != "" && !r.isStore(o.From) {
		return diagnostic.Errorf("not-a-store", "this is no store: "+
			"give %s a folder that was mined into, or give files to %s and %s",
			fromOption, edgesOption, itemsOption).At(o.From, 0)
	}
	for _, path := range o.edgePaths() {
		if err := r.openInput(ctx, r.edges, path); err != nil {
			return err
		}
	}
	for _, path := range o.itemPaths() {
		if slices.ContainsFunc(r.edges.inputs, func(in *input) bool { return in.path == path && in.first.own != nil }) {
			continue
		}
		if err := r.openInput(ctx, r.items, path); err != nil {
			return err
		}
	}
	return r.refuseUnusedOptions()
}

func (r *reading) openInput(ctx context.Context, s *side, path string) error {
	in, err := &input{path: path, name: path, parts: []part{{path: path}}}, error(nil)
	if r.opts.Readers[path] == nil && !r.isStore(path) {
		if in, err = newInput(path); err != nil {
			return text.Locate(err, path, 0)
		}
	}
	if len(in.parts) > 1 && s == r.items && r.opts.ItemsFirstVertex != nil {
		return diagnostic.Errorf("unused-option", "%s would number each of its parts from the start: "+
			"join them into one file", firstVertexOption).At(path, 0)
	}
	if in.first, err = r.openFile(ctx, s, in, in.parts[0].path); err != nil {
		return err
	}
	if !in.isFolder {
		in.name = in.first.Name
	}
	s.inputs = append(s.inputs, in)
	return nil
}

// openFile opens a part of an input, recognises it and samples it.
func (r *reading) openFile(ctx context.Context, s *side, in *input, path string) (f *file, err error) {
	f = new(file)
	if f.File, err = r.newFile(s, in, path); err != nil {
		return nil, err
	}
	if f.close = sync.OnceFunc(f.Close); in.first != nil {
		f.Like = in.first.File
	}
	if err := r.recognise(ctx, f, in, path); err != nil {
		f.close()
		return nil, f.Locate(err)
	}
	return f, nil
}

func (r *reading) recognise(ctx context.Context, f *file, in *input, path string) (err error) {
	if r.isStore(path) {
		f.format, f.Report.Layout = format.Store, detect.Layout(Store)
	} else if err = r.openSource(ctx, f, in, path); err != nil {
		return err
	}
	items := r.opts.itemPaths()
	if f.Role == text.EdgeRole && f.holdsNodes() && (items == nil || slices.Contains(items, in.path)) {
		if f.own, err = r.newFile(r.items, in, path); err != nil {
			return err
		}
	}
	if f.Forced.Above != nil && f.format == nil && f.Forced.Layout == "" {
		f.Forced.Layout = detect.Matrix
	}
	f.table, err = table.SampleTable(f.File, f.format.IsTable())
	return err
}

func (r *reading) openSource(ctx context.Context, f *file, in *input, path string) (err error) {
	if err = source.Open(ctx, f.Source, r.open, path); err != nil {
		return err
	}
	if err = in.addPartitions(f, path); err != nil {
		return err
	}
	if f.format, err = format.Recognise(f.File); f.Role == text.EdgeRole && f.format.IsTable() {
		f.direction = format.DirectionInComments(f.File)
	}
	return err
}

// openReaders returns an opener that tries the readers first.
func openReaders(readers map[string]io.Reader, otherwise text.Opener) text.Opener {
	opened := map[string]bool{}
	return func(path string) (io.ReadCloser, error) {
		switch {
		case readers[path] == nil:
			return otherwise(path)
		case opened[path]:
			return nil, diagnostic.Errorf("reader-used-twice", "a reader can be read only once: "+
				"give each use its own reader and name")
		}
		opened[path] = true
		return io.NopCloser(readers[path]), nil
	}
}

// newFile returns a file that is yet to be opened, with all that the options say of its side.
func (r *reading) newFile(s *side, in *input, path string) (*table.File, error) {
	f, err := newFile(path, s.role, s.format)
	if err != nil {
		return nil, err
	}
	o, forced := r.opts, &f.Forced
	if s.spelling.Changes() {
		forced.Spell = s.spelling.Apply
	}
	if s == r.edges {
		forced.Several = len(o.MoreEdges) > 0
		return f, nil
	}
	forced.ListSeparator, forced.Missing = o.ListSeparator, o.ItemsMissing
	forced.Above, forced.FirstVertex = o.ItemsAbove, o.ItemsFirstVertex
	if forced.Several = len(o.MoreItems) > 0; forced.Several {
		forced.BareItem = stem(in.path)
	} else if in.isFolder {
		forced.BareItem = stem(path)
	}
	return f, nil
}

// stem returns a file's name without its extension, and without a compressor's.
func stem(path string) string {
	name := filepath.Base(path)
	if slices.Contains([]string{".gz", ".bgz", ".zst", ".bz2", ".zip"}, strings.ToLower(filepath.Ext(name))) {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	return cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), name)
}

// filesOf returns the first file of each input that plays a role.
func (r *reading) filesOf(role text.Role) (files []*table.File) {
	for _, in := range r.inputs() {
		if in.first.Role == role {
			files = append(files, in.first.File)
		} else if in.first.own != nil {
			files = append(files, in.first.own)
		}
	}
	return files
}
