package pages

import (
	"bytes"
	"encoding/binary"
)

// tournament merges sorted readers. It is a tree of losers with offset-value
// codes: each player carries the place and value of the first four-byte chunk in
// which its key differs from that of the one who beat it. The greater code has
// the lesser key, so most matches never look at a key.
type tournament struct {
	readers []*Reader
	codes   []uint64 // of the loser at each node; 0 for a reader that has ended
	losers  []uint32
	winner  uint32
	err     error
}

func chunkCode(key []byte, chunk int) uint64 {
	return uint64(chunk+1)<<32 | uint64(^binary.BigEndian.Uint32(key[4*chunk:4*chunk+4]))
}

// Merge visits in order the records of readers that each stand on their first, until
// visit fails or a key reaches until, if that is not nil. Their Shared fields mean nothing.
func Merge(readers []*Reader, until []byte, visit func(*Record) error) error {
	n := len(readers)
	if n == 0 {
		return nil
	}
	t := &tournament{readers: readers, codes: make([]uint64, n), losers: make([]uint32, n)}
	t.winner, _ = t.build(1)
	for more := true; more; more = t.replay() {
		r := &readers[t.winner].Record
		if until != nil && r.Key[0] >= until[0] && bytes.Compare(r.Key, until) >= 0 {
			break
		}
		if err := visit(r); err != nil {
			return err
		}
	}
	return t.err
}

func (t *tournament) build(node int) (winner uint32, code uint64) {
	if leaf := node - len(t.readers); leaf >= 0 {
		return uint32(leaf), chunkCode(t.readers[leaf].Key, 0)
	}
	t.losers[node], t.codes[node] = t.build(2 * node)
	winner, code = t.build(2*node + 1)
	if t.codes[node] == code {
		return t.breakTie(node, winner, code), code
	}
	if t.codes[node] > code {
		t.losers[node], winner = winner, t.losers[node]
		t.codes[node], code = code, t.codes[node]
	}
	return winner, code
}

// replay advances the winner and plays it back up the tree.
func (t *tournament) replay() bool {
	winner, code := t.winner, uint64(0)
	if r := t.readers[winner]; r.Next() {
		code = chunkCode(r.Key, r.Shared/4)
	} else if t.err = r.Err; t.err != nil {
		return false
	}
	codes, losers := t.codes, t.losers[:len(t.codes)]
	for node := (int(winner) + len(codes)) / 2; node > 0; node /= 2 {
		rival := codes[node]
		if rival == code {
			winner = t.breakTie(node, winner, code)
			continue
		}
		// Who wins is too random to branch on. Codes stay below 2^63.
		swap := (winner ^ losers[node]) & uint32(int64(code-rival)>>63)
		losers[node] ^= swap
		winner ^= swap
		codes[node], code = min(rival, code), max(rival, code)
	}
	t.winner = winner
	return code != 0
}

// breakTie plays a match between equal codes on their keys, and returns the winner.
func (t *tournament) breakTie(node int, player uint32, code uint64) uint32 {
	if code == 0 {
		return player
	}
	rival := t.losers[node]
	a, b := t.readers[player].Key, t.readers[rival].Key
	for chunk := int(code >> 32); 4*chunk < min(len(a), len(b)); chunk++ {
		if x, y := chunkCode(a, chunk), chunkCode(b, chunk); x != y {
			t.codes[node] = min(x, y)
			if x < y {
				player, t.losers[node] = rival, player
			}
			break
		}
	}
	return player
}
