package explorer

import (
	"slices"

	"github.com/cooma/cooma/kv"
)

// maxSuggestions keeps the names of a large graph from swelling every page.
const maxSuggestions = 1000

type form struct {
	kv.Filter
	Fields []nameField
	Sorts  []kv.Sort
}

// field is the vertices or the items, as a part of a filter.
type field struct {
	key, caption string
	names        *kv.Names
	of           func(*kv.Filter) *[]string
}

func fieldsOf(view *kv.View) []field {
	return []field{
		{"vertex", "Contains vertex", &view.Vertices, func(f *kv.Filter) *[]string { return &f.Vertices }},
		{"item", "Shares item", &view.Items, func(f *kv.Filter) *[]string { return &f.Items }},
	}
}

// nameField is a field as the form shows it.
type nameField struct {
	Key, Label  string
	Chosen      []link // each leads to the filter without it
	Typed       string // what fits no single name or label, left in the box to be corrected
	Suggestions []link
}

func newForm(view *kv.View, f kv.Filter) form {
	form := form{Filter: f, Sorts: []kv.Sort{kv.BySize, kv.ByItems, kv.ByDensity, kv.BySurprise}}
	for _, field := range fieldsOf(view) {
		form.Fields = append(form.Fields, field.show(f))
	}
	return form
}

func (field field) show(f kv.Filter) nameField {
	shown, texts := nameField{Key: field.key, Label: field.caption}, *field.of(&f)
	for i, text := range texts {
		chosen := link{Text: text, Name: text}
		if number, err := field.names.Resolve(text); err == nil {
			chosen = linkTo(field.names, field.key, number)
		} else if shown.Typed == "" {
			shown.Typed = text
			continue
		}
		*field.of(&f) = slices.Concat(texts[:i], texts[i+1:])
		chosen.URL = listURL(f)
		shown.Chosen = append(shown.Chosen, chosen)
	}
	if field.names.Len() <= maxSuggestions {
		shown.Suggestions = links(field.names, field.key, upTo(field.names.Len()), maxSuggestions).Links
	}
	return shown
}
