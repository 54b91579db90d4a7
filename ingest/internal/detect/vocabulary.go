package detect

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
)

// vocabulary is a set of words found in headings, in the singular.
type vocabulary map[string]bool

func vocabularyOf(raw string) vocabulary { return vocabulary(setOf(strings.Fields(raw))) }

var (
	sourceWords = vocabularyOf("source src from start head origin sender follower bait parent quelle von")
	targetWords = vocabularyOf("target tgt trg dst dest destination to end tail receiver recipient followee prey child ziel nach")
	vertexWords = vocabularyOf(`vertex vertice node id name user person people gene protein interactor author actor
		member account page symbol entity student customer uid vid knoten`)
	neighbourWords = vocabularyOf("neighbor neighbour friend adjacent adjacency partner coauthor contact link")
	itemWords      = vocabularyOf(`item itemset tag genre attribute attr feature keyword word term category categorie topic interest
		artist movie film product book song skill hobby hobbie annotation pathway sample trait property propertie pattern`)
	measureWords = vocabularyOf("weight rating score count value time timestamp date year frequency freq confidence play distance cost star quantity price amount")
	otherWords   = vocabularyOf("label type interaction relation edge group class column col field index unnamed key left right who whom what")
	indexWords   = vocabularyOf("index idx unnamed row rowid rowname level x")
	keyWords     = vocabularyOf("id key pk no nr number edge link row")
	captionWords = vocabularyOf("name label id title description")
	captionKinds = vocabularyOf("shared display full first last short long preferred canonical official common screen")
	addressWords = vocabularyOf("url uri href homepage website")
	fillerWords  = vocabularyOf("id name no nr number list set of node vertex first second official")
	// relationWords are the interaction types that Cytoscape's manual lists for SIF.
	relationWords = vocabularyOf("pp pd pr rc cr gl pm mp")

	headingVocabularies = []vocabulary{sourceWords, targetWords, vertexWords, neighbourWords, itemWords, measureWords, otherWords}
)

func (v vocabulary) holds(word string) bool { return v[word] || v[strings.TrimSuffix(word, "s")] }

// mentions reports whether a heading has one of these words.
func (v vocabulary) mentions(heading string) bool { return some(syntax.Words(heading), v.holds) }

// heads reports whether a heading has one of these words, and none that is foreign to headings.
func (v vocabulary) heads(heading string) bool {
	w := syntax.Words(heading)
	return some(w, v.holds) && every(w, isHeadingWord)
}

// spells reports whether a heading has no other words than these and numbers.
func (v vocabulary) spells(heading string) bool {
	return every(filter(syntax.Words(heading), not(syntax.IsInteger)), v.holds)
}

func isHeadingWord(word string) bool {
	return len(word) == 1 || fillerWords.holds(word) || some(headingVocabularies, func(v vocabulary) bool { return v.holds(word) })
}

func isHeading(cell string) bool {
	return some(headingVocabularies, func(v vocabulary) bool { return v.heads(cell) })
}

// isPlural reports whether a heading promises several names in a cell.
func isPlural(heading string) bool {
	return some(syntax.Words(heading), func(word string) bool {
		return strings.HasSuffix(word, "s") || word == "list" || strings.HasSuffix(word, "set")
	})
}

// IsCaption reports whether a heading or an attribute's name is that of a vertex's label, or of an address.
// "Gene name" is one, and "club name" and "GO_ID" are not.
func IsCaption(heading string) bool {
	w := syntax.Words(heading)
	return some(w, addressWords.holds) || !slices.Contains(w, "labels") && some(w, captionWords.holds) &&
		every(w, func(word string) bool {
			return len(word) == 1 || captionWords.holds(word) || vertexWords.holds(word) || captionKinds.holds(word)
		})
}

// stem returns a heading less its closing number or letter, or "" if it has none.
func stem(heading string) string {
	w := syntax.Words(heading)
	if len(w) < 2 || (len(w[len(w)-1]) > 1 && !syntax.IsInteger(w[len(w)-1])) {
		return ""
	}
	return strings.Join(w[:len(w)-1], " ")
}

// areTwins knows headings such as gene1 and gene2, or "Person A" and "Person B".
func areTwins(a, b string) bool { return a != b && stem(a) != "" && stem(a) == stem(b) }

// areNumbered knows headings such as item1, item2 and item3.
func areNumbered(headings []string) bool {
	return len(headings) > 1 && every(headings[1:], func(heading string) bool {
		return areTwins(headings[0], heading) || syntax.IsInteger(headings[0]) && syntax.IsInteger(heading) || strings.HasPrefix(heading, "Unnamed")
	})
}

// arePlaceholders knows the headings that programs give to columns without names: V1 and V2, _c0 and _c1, or 0 and 1.
func arePlaceholders(headings []string) bool {
	headings = filter(headings, func(heading string) bool { return heading != "" })
	return areNumbered(headings) && (syntax.IsInteger(headings[0]) || slices.Contains([]string{"v", "x", "c", "col", "column", "var", "field"}, stem(headings[0])) && headings[0][0] != 'v' && headings[0][0] != 'x') &&
		strings.ContainsAny(headings[0][len(headings[0])-1:], "012")
}

// find returns the column that these words head, preferring the bare word, or -1.
func (v vocabulary) find(header []string) int {
	if at := slices.IndexFunc(header, func(heading string) bool { return v[strings.ToLower(heading)] }); at >= 0 {
		return at
	}
	return slices.IndexFunc(header, v.heads)
}

// namedEnds finds a source and a target among the headings.
func namedEnds(header []string) (source, target int, ok bool) {
	for _, pair := range [][2]vocabulary{{{"source": true}, {"target": true}}, {sourceWords, targetWords}} {
		source, target = pair[0].find(header), pair[1].find(header)
		if source >= 0 && target >= 0 && source != target {
			return source, target, true
		}
	}
	return 0, 0, false
}

func namesEnds(header []string) bool { _, _, ok := namedEnds(header); return ok }
