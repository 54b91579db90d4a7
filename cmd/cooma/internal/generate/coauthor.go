package generate

import "slices"

// At scale 1 these give about the counts of the DBLP set in the COOMA paper.
const (
	authorsAtScale1 = 108_030
	vocabulary      = 23_285
	rankShift       = 50.0 // a word's frequency is (rank + rankShift)^-rankExponent
	rankExponent    = 1.15
	newcomerBelow   = 0.408  // a seat on a paper goes to a new author,
	colleagueBelow  = 0.9    // else to a past co-author of its first author,
	recentSeats     = 30_000 // else to whoever had one of the latest seats
	largestTeam     = 12
)

// Coauthor writes papers until there are enough authors. A paper joins its
// authors and gives them its title's words. Authors with maxWords have retired.
func Coauthor(seed int64, scale float64, maxWords int) *Instance {
	c := community{Instance: newInstance(0), rng: newStream(seed), authors: int(authorsAtScale1 * scale)}
	c.frequency = newZipf(vocabulary, rankShift, rankExponent)
	for len(c.items) < c.authors {
		team := slices.DeleteFunc(c.drawTeam(), func(author int) bool { return len(c.items[author]) >= maxWords })
		title := c.drawTitle()
		c.seats = append(c.seats, team...)
		for i, author := range team {
			c.addItems(author, title...)
			for _, other := range team[i+1:] {
				c.addEdge(author, other)
			}
		}
	}
	return c.Instance
}

type community struct {
	*Instance
	rng       stream
	authors   int
	frequency zipf  // of words
	seats     []int // the authors of all papers so far
}

func (c *community) drawTeam() (team []int) {
	size := 2
	for c.rng.float() < 0.5 && size < largestTeam {
		size++
	}
	for range size {
		switch draw := c.rng.float(); {
		case len(c.seats) == 0 || (draw < newcomerBelow && len(c.items) < c.authors):
			team = append(team, c.addVertex())
		case len(team) > 0 && len(c.neighbours[team[0]]) > 0 && draw < colleagueBelow:
			colleagues := c.neighbours[team[0]]
			team = append(team, colleagues[c.rng.below(len(colleagues))])
		default:
			team = append(team, c.seats[len(c.seats)-1-c.rng.below(min(len(c.seats), recentSeats))])
		}
	}
	slices.Sort(team)
	return slices.Compact(team)
}

func (c *community) drawTitle() (words []int) {
	for range 3 + c.rng.below(7) {
		words = append(words, c.frequency.draw(c.rng))
	}
	return words
}
