//go:build unix

package main

import (
	"cmp"
	"slices"
)

// group is the names of some vertices, each once.
type group = []string

// within cuts groups down to a network's vertices, and keeps those of which enough remain.
func within(groups []group, vertices map[string]bool, least int) (kept []group) {
	for _, g := range groups {
		if g = slices.DeleteFunc(slices.Clone(g), func(name string) bool { return !vertices[name] }); len(g) >= least {
			kept = append(kept, g)
		}
	}
	return kept
}

// overlap is a found group and a known one that have vertices in common.
type overlap struct {
	found, known int
	affinity     float64 // |A∩B|² / (|A||B|)
	f1           float64 // 2|A∩B| / (|A|+|B|)
}

const leastAffinity = 0.25

func overlaps(found, known []group) (all []overlap) {
	holders := map[string][]int{}
	for k, members := range known {
		for _, name := range members {
			holders[name] = append(holders[name], k)
		}
	}
	for f, members := range found {
		common := make([]float64, len(known))
		for _, name := range members {
			for _, k := range holders[name] {
				common[k]++
			}
		}
		for k, both := range common {
			if a, b := float64(len(members)), float64(len(known[k])); both > 0 {
				all = append(all, overlap{f, k, both * both / (a * b), 2 * both / (a + b)})
			}
		}
	}
	return all
}

// countMatches returns how many found groups match a known one, and how many known ones are matched.
func countMatches(found, known []group) (matching, matched int) {
	ofFound, ofKnown := map[int]bool{}, map[int]bool{}
	for _, o := range overlaps(found, known) {
		if o.affinity >= leastAffinity {
			ofFound[o.found], ofKnown[o.known] = true, true
		}
	}
	return len(ofFound), len(ofKnown)
}

func share(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

// scoreComplexes returns F and the matching ratio, which docs/ranking.md defines.
func scoreComplexes(found, known []group) (f, ratio float64) {
	if matching, matched := countMatches(found, known); matching > 0 {
		precision, recall := share(matching, len(found)), share(matched, len(known))
		f = 2 * precision * recall / (precision + recall)
	}
	pairs := overlaps(found, known)
	slices.SortStableFunc(pairs, func(x, y overlap) int { return cmp.Compare(y.affinity, x.affinity) })
	foundTaken, knownTaken := make([]bool, len(found)), make([]bool, len(known))
	for _, o := range pairs {
		if o.affinity >= leastAffinity && !foundTaken[o.found] && !knownTaken[o.known] {
			foundTaken[o.found], knownTaken[o.known] = true, true
			ratio += o.affinity / float64(len(known))
		}
	}
	return f, ratio
}

// scoreCircles returns the mean F1 of each group with its best match, taken in both directions.
func scoreCircles(found, known []group) (score float64) {
	ofFound, ofKnown := make([]float64, len(found)), make([]float64, len(known))
	for _, o := range overlaps(found, known) {
		ofFound[o.found], ofKnown[o.known] = max(ofFound[o.found], o.f1), max(ofKnown[o.known], o.f1)
	}
	for _, best := range [][]float64{ofFound, ofKnown} {
		for _, f1 := range best {
			score += f1 / float64(2*len(best))
		}
	}
	return score
}
