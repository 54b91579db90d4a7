package explorer

import (
	"errors"
	"slices"

	"github.com/cooma/cooma/kv"
)

const mostChoices = 100

// choices are the vertices or items that something typed is part of.
type choices struct {
	Key, Typed string
	Links      []link // each leads to the filter with that one in its place
	More       bool
}

// search looks for the first of a filter's vertices and items that is no name and not one's label.
// It returns nil if there is none such, or if that is part of nothing either.
func (v visit) search(f kv.Filter) (*choices, error) {
	for _, field := range fieldsOf(v.view) {
		for i, typed := range *field.of(&f) {
			if _, err := field.names.Resolve(typed); !errors.Is(err, kv.ErrFilter) {
				continue
			}
			found, err := field.names.Search(v.r.Context(), typed, mostChoices+1)
			if len(found) == 0 {
				return nil, err
			}
			c := &choices{Key: field.key, Typed: typed, More: len(found) > mostChoices}
			for _, number := range found[:min(len(found), mostChoices)] {
				choice, chosen := linkTo(field.names, field.key, number), f
				*field.of(&chosen) = slices.Replace(slices.Clone(*field.of(&f)), i, i+1, choice.Name)
				choice.URL = listURL(chosen)
				c.Links = append(c.Links, choice)
			}
			return c, err
		}
	}
	return nil, nil
}
