package explorer

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/cooma/cooma/internal/natural"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

const mostChoices = 100

// choices are the vertices or items that something typed may mean.
type choices struct {
	nameField
	Typed    string
	Rows     []choice
	Exact    int  // how many of the first rows differ from what was typed only in case, accents or the like
	More     bool // there are others
	Any      string
	OtherBox link
}

// choice leads to the filter with one vertex or item in the place of what was typed.
type choice struct {
	report.Name
	URL        string
	Connectors int64 // that have it; -1 if they were not counted in time
	Reach      int   // the neighbours of a vertex, or the holders of an item; -1 if not known
}

// search looks for the first text in a box that is no name, and not the label of just one.
// If there is none, it returns nil.
func (v visit) search(s selection) (*choices, error) {
	for _, field := range boxFields {
		for _, typed := range s[field.Key] {
			_, unknown := field.names(v.View).Resolve(typed)
			if !errors.Is(unknown, kv.ErrFilter) {
				continue
			}
			c, err := v.choicesFor(field, typed, s)
			if err != nil || len(c.Rows) > 0 {
				return c, err
			}
			reason := fmt.Sprintf("%s: %v", field.Label, unknown)
			if c.OtherBox.URL != "" {
				reason = fmt.Sprintf("%s: the store has no %s %q.", field.Label, field.Noun, typed)
			} else if !strings.HasSuffix(reason, "?") {
				reason += "."
			}
			return nil, refusal{status: http.StatusBadRequest, reason: reason, field: field.Key, remedy: c.OtherBox}
		}
	}
	return nil, nil
}

func (v visit) choicesFor(field nameField, typed string, s selection) (*choices, error) {
	names, search := field.names(v.View), natural.NewSearch(typed)
	found, err := names.Search(v.r.Context(), typed, mostChoices+1)
	if err != nil {
		return nil, err
	}
	c := &choices{nameField: field, Typed: typed, More: len(found) > mostChoices}
	ctx, cancel := context.WithTimeout(v.r.Context(), v.timeout)
	defer cancel()
	var ids []string
	for _, number := range found[:min(len(found), mostChoices)] {
		row := v.newChoice(ctx, field, number)
		row.URL = s.replacing(field.Key, typed, row.ID).url()
		if max(search.Fit(row.Text), search.Fit(row.ID)) == natural.Exact {
			c.Exact++
		}
		c.Rows, ids = append(c.Rows, row), append(ids, row.ID)
	}
	// A filter has one list of each kind, and adding to it would widen the filter.
	if list := "any-" + field.Key; len(ids) > 1 && s[list] == nil {
		c.Any = s.replacing(field.Key, typed).with(list, ids...).url()
	}
	if c.Exact == 0 {
		c.OtherBox, err = v.otherBox(field, typed, s, len(found) > 0)
	}
	return c, err
}

func (v visit) newChoice(ctx context.Context, field nameField, number uint32) choice {
	row := choice{Name: report.NameOf(field.names(v.View), number), Connectors: -1, Reach: -1}
	var f kv.Filter
	*field.of(&f) = []string{row.ID}
	if ctx.Err() == nil {
		if count, err := v.queries.Count(ctx, f); err == nil {
			row.Connectors = count
		}
	}
	if field.Noun == "vertex" {
		row.Reach = len(v.View.Neighbours(number))
	} else if v.Holders != nil {
		row.Reach = v.Holders(number)
	}
	return row
}

// otherBox leads to the filter with a text moved to the other box, if it finds something there.
func (v visit) otherBox(field nameField, typed string, s selection, onlyExact bool) (link, error) {
	other := boxFields[1-slices.IndexFunc(boxFields, func(f nameField) bool { return f.Key == field.Key })]
	names := other.names(v.View)
	found, err := names.Search(v.r.Context(), typed, 1)
	if len(found) == 0 {
		return link{}, err
	}
	best, search := report.NameOf(names, found[0]), natural.NewSearch(typed)
	if onlyExact && max(search.Fit(best.Text), search.Fit(best.ID)) < natural.Exact {
		return link{}, err
	}
	moved := s.replacing(field.Key, typed).with(other.Key, append(slices.Clone(s[other.Key]), typed)...)
	text := fmt.Sprintf("It fits the %s “%s”: look under “%s” instead.", other.Noun, best.Text, other.Label)
	return link{text, moved.url()}, err
}

// otherReading says that a text was taken as an id that pages do not show, though labels hold it too.
type otherReading struct {
	Noun, Typed, Label string
	Links              []link
}

func (v visit) otherReadings(s selection) (readings []otherReading) {
	ctx, cancel := context.WithTimeout(v.r.Context(), v.timeout)
	defer cancel()
	for _, field := range boxFields {
		names := field.names(v.View)
		for _, typed := range s[field.Key] {
			own, isID := names.Find(typed)
			if !isID || names.Label(own) == typed {
				continue
			}
			found, err := names.Search(ctx, typed, mostChoices)
			var links []link
			for _, number := range found {
				if name := report.NameOf(names, number); number != own && name.Text != name.ID &&
					natural.NewSearch(typed).Fit(name.Text) >= natural.WholeWords {
					links = append(links, link{name.Text, s.replacing(field.Key, typed, name.ID).url()})
				}
			}
			if links != nil || err != nil {
				readings = append(readings, otherReading{field.Noun, typed, names.Label(own), links})
			}
		}
	}
	return readings
}
