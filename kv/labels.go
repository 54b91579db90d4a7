package kv

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/natural"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/labels"
)

// SetLabelsByName gives readable names to vertices and items. Each map goes from a name to its label, and
// replaces all labels of its kind; a nil map keeps them. It returns the names that the store lacks, in natural
// order. If a map has only such names, the error matches [ErrFilter], and nothing changes. See also [Store.SetLabels].
func (s *Store) SetLabelsByName(ctx context.Context, vertices, items map[string]string) (unknown []string, err error) {
	view, err := s.View()
	if err != nil {
		return nil, err
	}
	defer view.Close()
	vertexLabels, unknown, err := view.Vertices.labelsByNumber(vertices)
	if err != nil {
		return unknown, err
	}
	itemLabels, unknownItems, err := view.Items.labelsByNumber(items)
	if unknown = append(unknown, unknownItems...); err != nil {
		return unknown, err
	}
	return unknown, s.SetLabels(ctx, vertexLabels, itemLabels)
}

func (n *Names) labelsByNumber(byName map[string]string) (list, unknown []string, err error) {
	if byName == nil {
		return nil, nil, nil
	}
	list = make([]string, n.Len())
	for name, label := range byName {
		if number, ok := n.Find(name); ok {
			list[number] = label
		} else {
			unknown = append(unknown, name)
		}
	}
	slices.SortFunc(unknown, natural.Compare)
	if err = n.view.Err(); err == nil && len(unknown) > 0 && len(unknown) == len(byName) {
		err = filterError("the labels fit no %s of the store, which has none called %q", nouns[n.kind], unknown[0])
	}
	return list, unknown, err
}

// SetLabels gives readable names to the vertices and the items. Each list has a label, or "", for every
// one by its number, and replaces all labels of its kind; a nil list keeps them. The change is atomic and
// durable, and touches no connector. Queries and views that have begun, in any process, keep the old labels.
//
// The numbers are those of [Store.Graph], and not those that a graph.Builder gave out.
// [Store.SetLabelsByName] needs no numbers.
func (s *Store) SetLabels(ctx context.Context, vertices, items []string) error {
	return s.SetLabelsFrom(ctx, LabelList{Labels: vertices}, LabelList{Labels: items})
}

// LabelList is the labels of one kind, and where they came from.
type LabelList struct {
	Labels []string // as for [Store.SetLabels]
	Input  []string // the arguments of cooma label that gave them, which reports show; may be nil
}

// SetLabelsFrom is [Store.SetLabels] that also records where the labels came from: see [Names.LabelInput].
func (s *Store) SetLabelsFrom(ctx context.Context, vertices, items LabelList) error {
	if err := s.acquire(); err != nil {
		return err
	}
	defer s.release()
	in := s.db.LabelledInstance()
	var sources [len(in.Counts)]labels.Source
	for kind, list := range [...][]string{labels.Vertices: vertices.Labels, labels.Items: items.Labels} {
		if list == nil {
			continue
		}
		if len(list) != in.Counts[kind] {
			return fmt.Errorf("%d labels were given for %d %s names", len(list), in.Counts[kind], nouns[kind])
		}
		sources[kind] = func(number uint32) (string, error) { return list[number], nil }
	}
	inputs := labels.Inputs{vertices.Input, items.Input}
	switch err := labels.ReplaceFrom(ctx, s.db.Fuse.FS, s.db.Dir, in, sources, inputs); {
	case err == nil || errors.Is(err, labels.ErrDamaged) || errors.Is(err, ctx.Err()):
		return s.explainLabels(err)
	case errors.Is(err, disk.ErrWriter) || errors.Is(err, disk.ErrReaders):
		return database.Errorf(ErrBusy, "%s is being labelled; wait for that to end", s.db.Dir)
	case errors.Is(err, disk.ErrNoLocks):
		return fmt.Errorf("cannot label %s: %w; label a copy on a local disk, and bring its %s file here", s.db.Dir,
			err, labels.Name)
	default:
		return fmt.Errorf("cannot label %s: %w; %s, and run again", s.db.Dir, err, disk.Remedy(err))
	}
}

func (s *Store) openLabels() (*labels.File, error) {
	if err := s.acquire(); err != nil {
		return nil, err
	}
	defer s.release()
	file, err := labels.Open(s.db.Fuse.FS, s.db.Dir, s.db.LabelledInstance())
	return file, s.explainLabels(err)
}

// verifyLabels checks the whole file of labels, if there is one. Its error is explained.
func (s *Store) verifyLabels(ctx context.Context) error {
	file, err := s.openLabels()
	if err != nil {
		return err
	}
	defer file.Close()
	return s.explainLabels(file.Check(ctx))
}

func (s *Store) explainLabels(err error) error {
	path := s.db.Fuse.PathJoin(s.db.Dir, labels.Name)
	switch {
	case err == nil || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded):
		return err
	case errors.Is(err, labels.ErrDamaged):
		return database.Errorf(ErrDamaged, "%s is damaged (%v); it holds only labels, "+
			"so delete it and run cooma label again", path, err)
	default:
		return database.Errorf(err, "cannot read %s: %v", path, err)
	}
}
