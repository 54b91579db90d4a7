package table

import (
	"slices"
	"strings"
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
	measureWords = vocabularyOf("weight rating score count value time timestamp date year frequency freq confidence play distance cost")
	otherWords   = vocabularyOf("label type interaction relation edge group class column col field index unnamed key left right who whom what")
	captionWords = vocabularyOf("name label id title description")
	captionKinds = vocabularyOf("shared display full first last short long preferred canonical official common screen")
	addressWords = vocabularyOf("url uri href homepage website")
	fillerWords  = vocabularyOf("id name no nr number list set of node vertex first second official")

	headingVocabularies = []vocabulary{sourceWords, targetWords, vertexWords, neighbourWords, itemWords, measureWords, otherWords}
)

func (v vocabulary) holds(word string) bool { return v[word] || v[strings.TrimSuffix(word, "s")] }

// heads reports whether a heading has one of these words, and none that is foreign to headings.
func (v vocabulary) heads(heading string) bool {
	w := Words(heading)
	return slices.ContainsFunc(w, v.holds) && every(w, isHeadingWord)
}

func isHeadingWord(word string) bool {
	return len(word) == 1 || fillerWords.holds(word) ||
		slices.ContainsFunc(headingVocabularies, func(v vocabulary) bool { return v.holds(word) })
}

func isHeading(cell string) bool {
	return slices.ContainsFunc(headingVocabularies, func(v vocabulary) bool { return v.heads(cell) })
}

// isPlural reports whether a heading promises several names in a cell.
func isPlural(heading string) bool {
	return slices.ContainsFunc(Words(heading), func(word string) bool {
		return strings.HasSuffix(word, "s") || word == "list" || strings.HasSuffix(word, "set")
	})
}

// stem returns a heading less its closing number or letter, or "" if it has none.
func stem(heading string) string {
	w := Words(heading)
	if len(w) < 2 || (len(w[len(w)-1]) > 1 && !isInteger(w[len(w)-1])) {
		return ""
	}
	return strings.Join(w[:len(w)-1], " ")
}

// areTwins knows headings such as gene1 and gene2, or "Person A" and "Person B".
func areTwins(a, b string) bool { return a != b && stem(a) != "" && stem(a) == stem(b) }

// find returns the column that these words head, preferring the bare word, or -1.
func (v vocabulary) find(header []string) int {
	if at := slices.IndexFunc(header, func(heading string) bool { return v[strings.ToLower(heading)] }); at >= 0 {
		return at
	}
	return slices.IndexFunc(header, v.heads)
}

// endColumns finds a source and a target among the headings.
func endColumns(header []string) (source, target int, ok bool) {
	for _, pair := range [][2]vocabulary{{{"source": true}, {"target": true}}, {sourceWords, targetWords}} {
		source, target = pair[0].find(header), pair[1].find(header)
		if source >= 0 && target >= 0 && source != target {
			return source, target, true
		}
	}
	return 0, 0, false
}
