//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
)

const (
	quarter   = "coauthor --scale 0.25"
	largeGWAS = "data-100-0.5-0.05-20000-0"
	wide      = "random 20000 16 0.002 0.8"
	dense     = "random 300 40 0.75 0.5"
)

func (b *bench) speed() {
	header("instance", "connectors", "cooma", "memory", "store", "baseline", "its memory", "ratio")
	for _, in := range b.instances("deezer-ro", "symatlas", "lastfm", "facebook", dense, "coauthor --scale 0.1") {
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
	for in, flags := range b.jobs(
		job{"coauthor"}, job{"coauthor", "--memory=256MiB"}, job{"coauthor", "--min-size=20"}, job{"map"}, job{wide},
	) {
		m := b.mine(in, flags...)
		row(in.name, strings.Join(flags, " "), humanize.Comma(m.info.Connectors), seconds(m.wall), mebibytes(m.memory),
			fmt.Sprintf("%.1f", float64(m.disk)/float64(m.info.Connectors)), times(float64(m.peakDisk)/float64(m.disk)))
	}
}

// huge measures what ten and a hundred times the graph cost. The last needs 18 GiB of memory and 50 GB of disk.
func (b *bench) huge() {
	header("instance", "vertices", "edges", "connectors", "store", "mine", "verify", "top", "a lookup")
	for _, in := range b.instances("social", "social --scale 10", "social --scale 100") {
		m := b.mine(in)
		cells := []string{in.name, humanize.Comma(int64(m.info.Vertices)), humanize.Comma(int64(m.info.Edges)), humanize.Comma(m.info.Connectors), mebibytes(m.disk)}
		for _, m := range []measure{m, b.read("verify"), b.read("top"), b.read("query --vertex 5000 --max-size 20")} {
			cells = append(cells, m.cost())
		}
		row(cells...)
	}
}

func (b *bench) cores() {
	header("instance", "algorithm", "one core", "two cores", "ratio")
	for in, flags := range b.jobs(job{quarter}, job{dense}, job{"social"}, job{"symatlas", "--algorithm=copine", "--min-items=5"}) {
		on := func(cores string) func() measure {
			return b.mining([]string{"taskset", "-c", cores, b.cooma}, b.store(), in, flags...)
		}
		one, two := b.medianPair(on("0"), on("0,1"))
		expectSame(in.name, one.info, two.info)
		row(in.name, one.info.Algorithm, seconds(one.wall), seconds(two.wall), times(one.wall/two.wall))
	}
}

func (b *bench) algorithms() {
	header("instance", "--min-items", "extcooma (blocks)", "cooma (blocks)", "copine")
	for _, job := range [][2]string{{"symatlas", "5"}, {"filmtrust", "1"}, {"gwas", "1"}, {largeGWAS, "20"}, {"facebook", "4"}, {"coauthor --most-words 200 --scale 0.1", "1"}} {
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

// rules measures each connectivity rule beside the plain run.
func (b *bench) rules() {
	header("instance", "rule", "connectors", "time", "the plain run", "ratio")
	for _, in := range b.instances("filmtrust", "facebook", "deezer-ro", "lastfm", quarter) {
		for _, rule := range []string{"strong", "2-edge", "2-vertex"} {
			plain, ruled := b.medianPair(
				b.mining([]string{b.cooma}, b.store(), in), b.mining([]string{b.cooma}, b.store(), in, "--connected", rule))
			row(in.name, rule, humanize.Comma(ruled.info.Connectors), ruled.took(), plain.took(), times(ruled.wall/plain.wall))
		}
	}
}

// assembly measures what the routines in assembly gain over those in Go.
func (b *bench) assembly() {
	header("instance", "with assembly", "without", "ratio")
	for _, in := range b.instances(quarter, dense, "lastfm") {
		without, with := b.medianPair(
			b.mining([]string{"env", "GODEBUG=cpu.avx512f=off,cpu.avx2=off", b.cooma}, b.store(), in),
			b.mining([]string{b.cooma}, b.store(), in))
		expectSame(in.name, without.info, with.info)
		row(in.name, with.took(), without.took(), times(without.wall/with.wall))
	}
}

// shards starts each from one stored instance, as scripts/slurm-submit does. Storing that counts in their time.
func (b *bench) shards() {
	header("instance", "shards", "slowest over mean CPU time", "all over unsharded CPU time", "merge")
	for _, in := range b.instances(quarter, "social --scale 10") {
		whole := b.mine(in)
		for _, n := range []int{8, 64} {
			dir := must(os.MkdirTemp(b.work, "shards"))
			plan := b.mineOnce([]string{b.cooma}, filepath.Join(dir, "plan"), in, "--plan-shards", strconv.Itoa(n))
			var slowest, total float64
			var stores []string
			for k := range n {
				stores = append(stores, filepath.Join(dir, strconv.Itoa(k)))
				m := execute(nil, b.cooma, "mine", stores[k], "--from", filepath.Join(dir, "plan"), "--shard", fmt.Sprintf("%d/%d", k, n))
				slowest, total = max(slowest, m.cpu), total+m.cpu
			}
			merged := filepath.Join(dir, "merged")
			merge := execute(nil, append([]string{b.cooma, "merge", merged}, stores...)...)
			expectSame("merged shards", b.info(merged), whole.info)
			row(in.name, strconv.Itoa(n), times(slowest*float64(n)/total), times((plan.cpu+total)/whole.cpu), merge.cost())
			check(os.RemoveAll(dir))
		}
	}
}
