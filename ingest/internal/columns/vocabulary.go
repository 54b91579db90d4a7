package columns

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
)

// Vocabulary is a set of words found in headings, in the singular.
type Vocabulary map[string]bool

func vocabularyOf(words string) Vocabulary { return Vocabulary(syntax.SetOf(strings.Fields(words))) }

// The words that make a cell a heading, by what they say of its column.
var (
	sourceWords = vocabularyOf("source src from start head origin sender follower bait parent quelle von")
	targetWords = vocabularyOf(`target tgt trg dst dest destination to end tail receiver recipient followee prey child
		ziel nach`)
	VertexWords = vocabularyOf(`vertex vertice node id name user person people gene protein interactor author actor
		member account page symbol entity student customer uid vid knoten`)
	NeighbourWords = vocabularyOf("neighbor neighbour friend adjacent adjacency partner coauthor contact link")
	ItemWords      = vocabularyOf(`item itemset tag genre attribute attr feature keyword word term category categorie
		topic interest artist movie film product book song skill hobby hobbie annotation pathway sample trait
		property propertie pattern`)
	MeasureWords = vocabularyOf(`weight rating score count value time timestamp date year frequency freq confidence
		play distance cost star quantity price amount`)
	otherWords = vocabularyOf(`label type interaction relation edge group class column col field index unnamed key
		left right who whom what`)

	headingVocabularies = []Vocabulary{
		sourceWords, targetWords, VertexWords, NeighbourWords, ItemWords, MeasureWords, otherWords,
	}
)

// Words that only qualify a column.
var (
	KeyWords      = vocabularyOf("id key pk no nr number edge link row")
	indexWords    = vocabularyOf("index idx unnamed row rowid rowname level x")
	idWords       = vocabularyOf("id accession identifier stable")
	captionWords  = vocabularyOf("name label id title description")
	captionKinds  = vocabularyOf("shared display full first last short long preferred canonical official common screen")
	proseWords    = vocabularyOf("description desc definition comment note remark summary")
	addressWords  = vocabularyOf("url uri href homepage website")
	superiorWords = vocabularyOf("manager mgr parent boss supervisor superior report mentor advisor leader referrer")
	sizeWords     = vocabularyOf("score weight count degree size rank value length freq frequency")
	fillerWords   = vocabularyOf("id name no nr number list set of node vertex first second official")
	// RelationWords are the interaction types that Cytoscape's manual lists for SIF.
	RelationWords = vocabularyOf("pp pd pr rc cr gl pm mp")
)

// Holds reports whether a word, or its singular, is one of these.
func (v Vocabulary) Holds(word string) bool { return v[word] || v[strings.TrimSuffix(word, "s")] }

// Mentions reports whether a heading has one of these words.
func (v Vocabulary) Mentions(heading string) bool { return syntax.Some(syntax.Words(heading), v.Holds) }

// Heads reports whether a heading has one of these words, and no word that is foreign to headings.
func (v Vocabulary) Heads(heading string) bool {
	words := syntax.Words(heading)
	return syntax.Some(words, v.Holds) && syntax.Every(words, isHeadingWord)
}

// Spells reports whether a heading has no other words than these and numbers.
func (v Vocabulary) Spells(heading string) bool {
	return syntax.Every(syntax.Filter(syntax.Words(heading), syntax.Not(syntax.IsInteger)), v.Holds)
}

func isTopicWord(word string) bool {
	return syntax.Some(headingVocabularies, func(v Vocabulary) bool { return v.Holds(word) })
}

func isHeadingWord(word string) bool {
	return len(word) == 1 || fillerWords.Holds(word) || isTopicWord(word)
}

// IsHeading reports whether a cell is made of the usual words of headings.
func IsHeading(cell string) bool {
	words := syntax.Words(cell)
	return syntax.Some(words, isTopicWord) && syntax.Every(words, isHeadingWord)
}

// NamesVertices reports whether a heading says what the vertices are, as user_id does and id or group_id does not.
func NamesVertices(heading string) bool {
	words := syntax.Words(heading)
	if len(words) == 2 && words[1] == "id" && otherWords.Holds(words[0]) {
		return false
	}
	says := func(v Vocabulary) bool { return syntax.Some(words, v.Holds) }
	return syntax.Every(words, isHeadingWord) && !says(ItemWords) && !says(MeasureWords) && !KeyWords.Spells(heading) &&
		syntax.Some([]Vocabulary{VertexWords, NeighbourWords, sourceWords, targetWords}, says)
}

// NamesItems reports whether a heading is that of items, as tag is and tag_count is not.
func NamesItems(heading string) bool { return ItemWords.Heads(heading) && !MeasureWords.Heads(heading) }

// IsPlural reports whether a heading promises several names in a cell.
func IsPlural(heading string) bool {
	return syntax.Some(syntax.Words(heading), func(word string) bool {
		return strings.HasSuffix(word, "s") || word == "list" || strings.HasSuffix(word, "set")
	})
}

// IsCaption reports whether a heading or an attribute's name is that of a vertex's label, or of an address.
// "Gene name" is one, and "club name" and "GO_ID" are not.
func IsCaption(heading string) bool {
	words := syntax.Words(heading)
	fits := func(word string) bool {
		return len(word) == 1 || captionWords.Holds(word) || VertexWords.Holds(word) || captionKinds.Holds(word)
	}
	return syntax.Some(words, addressWords.Holds) ||
		!slices.Contains(words, "labels") && syntax.Some(words, captionWords.Holds) && syntax.Every(words, fits)
}

// Stem returns a heading less its closing number or letter, or "" if it has none.
func Stem(heading string) string {
	words := syntax.Words(heading)
	last := len(words) - 1
	if last < 1 || len(words[last]) > 1 && !syntax.IsInteger(words[last]) {
		return ""
	}
	return strings.Join(words[:last], " ")
}

// ArePaired reports whether two headings differ only at the end, as gene1 and gene2 or "Person A" and "Person B" do.
func ArePaired(a, b string) bool { return a != b && Stem(a) != "" && Stem(a) == Stem(b) }

// AreNumbered reports whether headings are like item1, item2 and item3.
func AreNumbered(headings []string) bool {
	return len(headings) > 1 && syntax.Every(headings[1:], func(heading string) bool {
		return ArePaired(headings[0], heading) || syntax.IsInteger(headings[0]) && syntax.IsInteger(heading) ||
			strings.HasPrefix(heading, "Unnamed")
	})
}

// ArePlaceholders reports whether a program made the headings up: V1 and V2, _c0 and _c1, or 0 and 1.
func ArePlaceholders(headings []string) bool {
	if headings = syntax.Without(headings, ""); !AreNumbered(headings) {
		return false
	}
	first := headings[0]
	// In small letters, v1 and x1 are usual names of vertices.
	madeUp := slices.Contains([]string{"v", "x", "c", "col", "column", "var", "field"}, Stem(first)) &&
		first[0] != 'v' && first[0] != 'x'
	return (syntax.IsInteger(first) || madeUp) && strings.ContainsAny(first[len(first)-1:], "012")
}

// find returns the column that these words head, preferring the bare word, or -1.
func (v Vocabulary) find(header []string) int {
	if at := slices.IndexFunc(header, func(heading string) bool { return v[strings.ToLower(heading)] }); at >= 0 {
		return at
	}
	return slices.IndexFunc(header, v.Heads)
}

// namedEnds finds a source and a target among the headings.
func namedEnds(header []string) (source, target int, ok bool) {
	for _, pair := range [][2]Vocabulary{{{"source": true}, {"target": true}}, {sourceWords, targetWords}} {
		source, target = pair[0].find(header), pair[1].find(header)
		if source >= 0 && target >= 0 && source != target {
			return source, target, true
		}
	}
	return 0, 0, false
}

// NamesEnds reports whether a header has a source and a target.
func NamesEnds(header []string) bool { _, _, ok := namedEnds(header); return ok }

// NamesEndsOfOneKind is false of a source and a target that are different things, as START_ID(Person) and
// END_ID(Tag) are. Those head a vertex and its item.
func NamesEndsOfOneKind(header []string) bool {
	source, target, ok := namedEnds(header)
	if !ok {
		return false
	}
	kind := func(heading string) []string {
		return syntax.Filter(topicOf(heading), func(word string) bool {
			return !sourceWords.Holds(word) && !targetWords.Holds(word)
		})
	}
	from, to := kind(header[source]), kind(header[target])
	return slices.Equal(from, to) || (from == nil || to == nil) && !syntax.Some(append(from, to...), ItemWords.Holds)
}

// LabelHeadings are how the heading of a column of labels ends, the surest first.
var LabelHeadings = []string{"label", "symbol", "name", "title", "description"}

func isLabelWord(word string) bool { return slices.Contains(LabelHeadings, word) }

// topicOf returns the words that say what a heading is about: "gene" for "Gene stable ID" and for "gene name".
func topicOf(heading string) []string {
	return syntax.Filter(syntax.Words(heading), func(word string) bool {
		return !idWords.Holds(word) && !isLabelWord(word)
	})
}
