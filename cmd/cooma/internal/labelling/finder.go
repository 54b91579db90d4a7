package labelling

import "regexp"

// finder looks a name up as it is, and then with the taxon of a STRING id taken off, or with the store's prefix put on.
type finder struct {
	Subject
	prefix string // such as "9606." or "uniprotkb:"
}

var (
	taxon  = regexp.MustCompile(`^[1-9]\d*\.`)
	prefix = regexp.MustCompile(`^([1-9]\d*\.|\w+:)`)
)

func newFinder(s Subject) finder {
	if s.Count == 0 {
		return finder{Subject: s}
	}
	return finder{s, prefix.FindString(s.Name(uint32(s.Count / 2)))}
}

func (f *finder) find(name string) (number uint32, ok bool) {
	if number, ok = f.Find(name); ok || isNumber(name) {
		return number, ok
	}
	if start := taxon.FindString(name); start != "" {
		return f.Find(name[len(start):])
	}
	if f.prefix != "" {
		return f.Find(f.prefix + name)
	}
	return 0, false
}
