//go:build unix

package main

import (
	"slices"

	"github.com/dustin/go-humanize"
)

// release compares with the released program, which is stopped after 100 s.
func (b *bench) release() {
	if b.released == "" {
		return
	}
	header("instance", "connectors", "released", "its memory", "its store", "cooma", "memory", "store", "ratio")
	for in, flags := range b.jobs(slices.Concat(pruned, []job{
		{"map"}, {wide}, {"chess", "--min-size=2001"}, {"mushroom", "--min-size=2"}, {dense}, {"coauthor"}, {"coauthor", "--min-size=20"},
		{"dblp-venues"}, {"deezer-ro"}, {"symatlas"}, {"lastfm"}, {"lastfm", "--min-degree=3"}, {"facebook"}, {"social"}, {"social --scale 10"},
	})...) {
		theirs, ours := b.medianPair(
			b.mining([]string{b.released}, b.store(), in, slices.Concat(flags, []string{"--time-limit", "100s"})...),
			b.mining([]string{b.cooma}, b.store(), in, flags...))
		if !theirs.stopped {
			expectSame(title(in, flags), ours.info, theirs.info)
		}
		row(title(in, flags), humanize.Comma(ours.info.Connectors), theirs.took(), mebibytes(theirs.memory), mebibytes(theirs.disk),
			ours.took(), mebibytes(ours.memory), mebibytes(ours.disk), times(theirs.wall/ours.wall))
	}
}
