//go:build unix

package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
)

const huge = "social --scale 10"

// release compares with the released program, on what it was slow at and on what it was not.
func (b *bench) release() {
	if b.released == "" {
		return
	}
	header("instance", "connectors", "released", "its memory", "its store", "cooma", "memory", "store", "ratio")
	releasedStore := b.store() + "-released"
	for in, flags := range b.jobs(
		job{"random 20000 16 0.002 0.8"}, job{"chess", "--min-size=2001"}, job{"mushroom", "--min-size=2"}, job{largeGWAS, "--min-items=20"},
		job{"dblp-venues"}, job{"deezer-ro"}, job{"symatlas"}, job{"lastfm"}, job{"facebook"}, job{dense}, job{"coauthor"}, job{"social"}, job{huge},
	) {
		name, releasedFlags := strings.Join(append([]string{in.name}, flags...), " "), flags
		if in.name == largeGWAS { // where the released default takes minutes
			name, releasedFlags = name+", against COPINE", append([]string{"--algorithm=copine"}, flags...)
		}
		theirs, ours := b.medianPair(
			b.mining([]string{b.released}, releasedStore, in, releasedFlags...),
			b.mining([]string{b.cooma}, b.store(), in, flags...))
		expectSame(name, ours.info, theirs.info)
		row(name, humanize.Comma(ours.info.Connectors), seconds(theirs.wall), mebibytes(theirs.memory), mebibytes(theirs.disk),
			seconds(ours.wall), mebibytes(ours.memory), mebibytes(ours.disk), times(theirs.wall/ours.wall))
		if in.name == huge {
			b.lookups(releasedStore)
		}
	}
}

func (b *bench) lookups(releasedStore string) {
	fmt.Println()
	header("on the store of "+huge, "released", "its memory", "cooma", "memory")
	for _, command := range []string{"query --max-size 5", "query --vertex 5000 --max-size 20", "query --item 500 --max-size 20", "query"} {
		words := strings.Fields(command)
		theirs := execute(nil, slices.Concat([]string{b.released, words[0], releasedStore}, words[1:])...)
		ours := b.read(b.cooma, b.store(), command)
		row("`"+command+"`", seconds(theirs.wall), mebibytes(theirs.memory), seconds(ours.wall), mebibytes(ours.memory))
	}
}
