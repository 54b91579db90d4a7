package pages

import (
	"bytes"
	"math/bits"
	"slices"
)

// tournament merges sorted readers. It is a tree of losers with offset-value codes: each player carries the place and
// the value of the first byte in which its key differs from that of the one who beat it. The greater code has the
// lesser key, so most matches never look at a key.
//
// A player's place is never before what its record shares with the one before. So the readers build no keys here:
// the Key of each is only the rest, from Shared on, where it lies in the page.
type tournament struct {
	readers []*Reader
	losers  []player // by node; all leaves are equally deep, so that the end of a replay is foreseen
}

// player has a code above the number of a reader. The code is 0 for a reader that has ended.
type player uint64

const readerBits = 20

func newPlayer(reader, place int, value byte) player {
	return player((place+1)<<8|int(^value))<<readerBits | player(reader)
}

func (p player) reader() int { return int(p & (1<<readerBits - 1)) }
func (p player) place() int  { return int(p>>readerBits>>8) - 1 }

// Merge visits in order the records of readers that each stand on their first, until visit
// fails or a key reaches until, if that is not nil. It uses the readers up, of which there may be 2^20.
// A record's Shared is exact, and visit must not change its Key.
func Merge(readers []*Reader, until []byte, visit func(*Record) error) error {
	if len(readers) == 0 {
		return nil
	}
	t := &tournament{readers, make([]player, 1<<bits.Len(uint(len(readers)-1)))}
	var r Record
	below := 0 // the place at which the last key is below until
	for winner := t.build(1); winner.place() >= 0; winner = t.replay(winner) {
		from, shared := readers[winner.reader()], winner.place()
		suffix := from.Key[shared-from.Shared:]
		if len(suffix) <= slack && cap(suffix) >= slack && shared+2*slack <= cap(r.Key) {
			*(*[slack]byte)(r.Key[shared : shared+slack]) = [slack]byte(suffix[:slack])
			r.Key = r.Key[:shared+len(suffix)]
		} else {
			r.Key = slices.Grow(append(r.Key[:shared], suffix...), 2*slack)
		}
		if shared <= below && until != nil {
			if bytes.Compare(r.Key, until) >= 0 {
				break
			}
			below = commonBytes(r.Key, until)
		}
		r.Shared, r.Edges, r.Items = shared, from.Edges, from.Items
		if err := visit(&r); err != nil {
			return err
		}

		// The usual record is read here, as in Reader.Next.
		if in := from.page[from.at:]; len(in) >= usualBytes && from.at > 0 {
			shared, more := int(in[0]), int(in[1])
			if uint(more-1) < slack && shared <= len(r.Key) && (in[0]|in[2+more]|in[3+more])&0x80 == 0 {
				from.Key, from.Shared, from.Edges, from.Items = in[2:2+more], shared, int(in[2+more]), int(in[3+more])
				from.at, winner = from.at+4+more, newPlayer(winner.reader(), shared, in[2])
				continue
			}
		}
		switch from.Shared, from.Key = from.nextSuffix(r.Key); {
		case from.Err != nil:
			return from.Err
		case from.Key == nil:
			winner = player(winner.reader())
		default:
			winner = newPlayer(winner.reader(), from.Shared, from.Key[0])
		}
	}
	return nil
}

func (t *tournament) build(node int) (winner player) {
	switch leaf := node - len(t.losers); {
	case leaf >= len(t.readers):
		return 0
	case leaf >= 0:
		t.readers[leaf].Shared = 0
		return newPlayer(leaf, 0, t.readers[leaf].Key[0])
	}
	a, b := t.build(2*node), t.build(2*node+1)
	if a>>readerBits == b>>readerBits {
		winner, t.losers[node] = t.breakTie(a, b)
		return winner
	}
	t.losers[node] = min(a, b)
	return max(a, b)
}

// replay plays the last winner's next record up the tree, and returns the new winner.
func (t *tournament) replay(p player) player {
	losers := t.losers
	for node := uint(p.reader()+len(losers)) / 2; node > 0; node /= 2 {
		if rival := losers[node]; (rival^p)>>readerBits == 0 {
			p, losers[node] = t.breakTie(p, rival)
		} else {
			p, losers[node] = max(p, rival), min(p, rival) // who wins is too random to branch on
		}
	}
	return p
}

// breakTie plays a match between equal codes on their keys.
func (t *tournament) breakTie(a, b player) (winner, loser player) {
	place := a.place()
	if place < 0 {
		return a, b
	}
	ofA, ofB := t.readers[a.reader()], t.readers[b.reader()]
	x, y := ofA.Key[place-ofA.Shared:], ofB.Key[place-ofB.Shared:]
	// Keys that do not differ are damage. Whoever checks the order will find them side by side.
	n := 8
	if cap(x) >= 8 && cap(y) >= 8 {
		n = bits.LeadingZeros64(wordAt(x, 0)^wordAt(y, 0)) / 8
	}
	if n == 8 {
		n = commonBytes(x, y)
	}
	n = min(n, len(x)-1, len(y)-1)
	newA, newB := newPlayer(a.reader(), place+n, x[n]), newPlayer(b.reader(), place+n, y[n])
	if newA < newB {
		a = b
	}
	return a, min(newA, newB)
}

// commonBytes is CommonPrefix for bytes that may have no slack after them.
func commonBytes(a, b []byte) int {
	n := max(min(len(a), len(b), cap(a)-7, cap(b)-7), 0)
	for n = CommonPrefix(a[:n], b[:n]); n < len(a) && n < len(b) && a[n] == b[n]; {
		n++
	}
	return n
}
