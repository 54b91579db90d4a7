//go:build unix

package main

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/dustin/go-humanize"
)

const (
	quarter = "coauthor --scale 0.25"
	dense   = "random 300 40 0.75 0.5"
)

func (b *bench) speed() {
	header("instance", "connectors", "cooma", "memory", "store", "baseline", "its memory", "ratio")
	only := must(regexp.Compile(b.only))
	names := slices.DeleteFunc([]string{"deezer-ro", "symatlas", "lastfm", "facebook", dense, quarter}, func(name string) bool { return !only.MatchString(name) })
	for _, in := range b.instances(names...) {
		ours, beside := b.mine(in), []string{"", "", ""}
		if b.baseline != "" {
			converted := b.forBaseline(in)
			theirs := b.median(func() measure { return b.runBaseline(converted) })
			theirs.info.ItemSum = ours.info.ItemSum
			expectSame(in.name, ours.info, theirs.info)
			beside = []string{seconds(theirs.wall), mebibytes(theirs.memory), fmt.Sprintf("%.1f×", theirs.wall/ours.wall)}
		}
		row(append([]string{in.name, humanize.Comma(ours.info.Connectors), seconds(ours.wall), mebibytes(ours.memory), mebibytes(ours.disk)}, beside...)...)
	}
}

func (b *bench) scale() {
	header("instance", "flags", "connectors", "time", "memory", "store bytes a connector", "peak disk over store")
	for _, job := range [][]string{
		{"coauthor"}, {"coauthor", "--memory=256MiB"}, {"coauthor", "--min-size=20"}, {"coauthor", "--min-items=15"},
		{"coauthor --most-words 200"}, {"coauthor --most-words 200 --scale 10"},
	} {
		m := b.mine(b.instances(job[0])[0], job[1:]...)
		row(job[0], append(job, "")[1], humanize.Comma(m.info.Connectors), seconds(m.wall), mebibytes(m.memory),
			fmt.Sprintf("%.1f", float64(m.disk)/float64(m.info.Connectors)), times(float64(m.peakDisk)/float64(m.disk)))
	}
}

func (b *bench) cores() {
	header("instance", "algorithm", "one core", "two cores", "ratio")
	for _, job := range [][]string{
		{quarter, "--algorithm=extcooma"}, {dense, "--algorithm=extcooma"}, {"random 46 36 1 0.93", "--algorithm=extcooma"},
		{"symatlas", "--algorithm=copine", "--min-items=5"},
	} {
		for _, in := range b.instances(job[0]) {
			// Each pair runs back to back, for the machine's speed drifts by more than the margin.
			var pairs [][2]measure
			for range max(b.repeat, 1) {
				on := func(cores string) measure {
					return b.mineOnce([]string{"taskset", "-c", cores}, b.store(), in, job[1:]...)
				}
				pairs = append(pairs, [2]measure{on("0"), on("0,1")})
			}
			slices.SortFunc(pairs, func(x, y [2]measure) int { return cmp.Compare(x[0].wall/x[1].wall, y[0].wall/y[1].wall) })
			one, two := pairs[len(pairs)/2][0], pairs[len(pairs)/2][1]
			expectSame(in.name, one.info, two.info)
			row(in.name, one.info.Algorithm, seconds(one.wall), seconds(two.wall), times(one.wall/two.wall))
		}
	}
}

func (b *bench) algorithms() {
	header("instance", "--min-items", "extcooma (blocks)", "cooma (blocks)", "copine")
	for _, job := range [][2]string{{"symatlas", "5"}, {"filmtrust", "1"}, {"gwas", "1"}, {"facebook", "4"}, {"coauthor --most-words 200 --scale 0.1", "1"}} {
		for _, in := range b.instances(job[0]) {
			var runs []measure
			for _, algorithm := range []string{"extcooma", "cooma", "copine"} {
				runs = append(runs, b.mine(in, "--algorithm", algorithm, "--min-items", job[1]))
				expectSame(in.name+" by "+algorithm, runs[len(runs)-1].info, runs[0].info)
			}
			withBlocks := func(m measure) string { return seconds(m.wall) + " (" + humanize.Comma(int64(m.info.Blocks)) + ")" }
			row(in.name, job[1], withBlocks(runs[0]), withBlocks(runs[1]), seconds(runs[2].wall))
		}
	}
}

func (b *bench) shards() {
	header("shards", "slowest over mean CPU time", "all over unsharded CPU time", "merge")
	in := b.instances(quarter)[0]
	whole := b.mine(in)
	for _, n := range []int{8, 64} {
		var slowest, total float64
		var stores []string
		for k := range n {
			stores = append(stores, b.store()+strconv.Itoa(k))
			m := b.mineOnce(nil, stores[k], in, "--shard", fmt.Sprintf("%d/%d", k, n))
			slowest, total = max(slowest, m.cpu), total+m.cpu
		}
		merged := b.store() + "-of-" + strconv.Itoa(n)
		merge := execute(nil, append([]string{b.cooma, "merge", merged}, stores...)...)
		expectSame("merged shards", b.info(merged), whole.info)
		row(strconv.Itoa(n), times(slowest*float64(n)/total), times(total/whole.cpu), seconds(merge.wall)+", "+mebibytes(merge.memory))
	}
}
