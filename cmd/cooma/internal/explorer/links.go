package explorer

import (
	"maps"
	"net/url"
	"strconv"

	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

type link struct {
	Text, URL string
	Name      string // of a vertex or an item, whose Text is its label
}

// linkList is the first few of some names, as links.
type linkList struct {
	Links []link
	More  int
}

func address(path string, query url.Values) string {
	return (&url.URL{Path: path, RawQuery: query.Encode()}).String()
}

func with(query url.Values, key, value string) url.Values {
	changed := maps.Clone(query)
	changed.Set(key, value)
	return changed
}

func listURL(f kv.Filter) string { return address("/", filterQuery(f)) }

// linkTo leads to the connectors that have a vertex or an item. Its key is that of the parameter.
func linkTo(names *kv.Names, key string, number uint32) link {
	name := names.Name(number)
	return link{Text: names.Label(number), Name: name, URL: address("/", url.Values{key: {name}})}
}

func links(names *kv.Names, key string, numbers []uint32, most int) linkList {
	list := linkList{More: max(len(numbers)-most, 0)}
	for _, number := range numbers[:len(numbers)-list.More] {
		list.Links = append(list.Links, linkTo(names, key, number))
	}
	return list
}

func vertexLinks(view *kv.View, vertices []uint32, most int) linkList {
	return links(&view.Vertices, "vertex", vertices, most)
}

func itemLinks(view *kv.View, items []uint32, most int) linkList {
	return links(&view.Items, "item", items, most)
}

func namesOf(names *kv.Names, numbers []uint32) []string { return encode.Named(numbers, names.Name) }

func downloadLinks(path string, query url.Values) []link {
	var links []link
	for _, f := range encode.Formats() {
		links = append(links, link{Text: string(f), URL: address(path, with(query, "format", string(f)))})
	}
	return links
}

const pageSize = 25

// pager places a page within a longer list.
type pager struct {
	First, Last    int // counted from 1
	Previous, Next string
}

func newPager(path string, query url.Values, number, shown int, more bool) pager {
	p := pager{First: (number-1)*pageSize + 1, Last: (number-1)*pageSize + shown}
	if number > 1 {
		p.Previous = address(path, with(query, "page", strconv.Itoa(number-1)))
	}
	if more {
		p.Next = address(path, with(query, "page", strconv.Itoa(number+1)))
	}
	return p
}

func pageNumber(query url.Values) (int, error) {
	number, err := wholeNumber(query, "page")
	return max(number, 1), err
}
