//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
)

var pruned = []job{
	{largeGWAS, "--min-items=20"}, {largeGWAS, "--min-items=12"}, {"random 20000 280 0.0005 0.5", "--min-items=33"},
	{"coauthor", "--min-items=15"}, {"coauthor", "--max-size=4"}, {"lastfm", "--min-items=10"},
}

// thresholds measures both searches, and the choice between them. A search that takes ten times as long as the choice is stopped.
func (b *bench) thresholds() {
	header("instance", "connectors", "auto", "its choice", "extcooma", "grow")
	hopeless := []job{{"random 2000 60 0.005 0.9", "--max-size=4"}, {"huri", "--items-above=10", "--items-missing=NA", "--max-size=10"}}
	for in, flags := range b.jobs(slices.Concat(pruned, hopeless, []job{{"lastfm"}})...) {
		auto := b.mine(in, flags...)
		cells := []string{title(in, flags), humanize.Comma(auto.info.Connectors), auto.took(), auto.info.Algorithm}
		for _, algorithm := range []string{"extcooma", "grow"} {
			m := b.mine(in, slices.Concat(flags, []string{"--algorithm", algorithm, "--time-limit", fmt.Sprintf("%.1fs", 10*auto.wall)})...)
			if cells = append(cells, m.took()); !m.stopped {
				expectSame(cells[0]+" by "+algorithm, m.info, auto.info)
			}
		}
		row(cells...)
	}
}

// narrow measures the flags that mine only what is wanted, against the same run without the last flag.
func (b *bench) narrow() {
	header("instance", "flags", "connectors", "time", "without the last flag", "ratio")
	plain := map[string]measure{}
	for in, flags := range b.jobs(
		job{"deezer-ro", "--min-degree=1"}, job{"deezer-ro", "--min-degree=2"}, job{"deezer-ro", "--min-degree=5"},
		job{"symatlas", "--min-items=5", "--min-degree=2"}, job{"symatlas", "--min-degree=3"},
		job{"facebook", "--min-size=10", "--min-items=3", "--min-degree=2"}, job{"facebook", "--min-degree=3"},
		job{"lastfm", "--min-degree=3"}, job{"lastfm", "--min-degree=5"}, job{"social --scale 0.1", "--min-degree=3"},
		job{"coauthor", "--min-degree=5"}, job{"coauthor", "--with-vertex=50000"}, job{"coauthor", "--with-item=5000"},
	) {
		others := flags[:len(flags)-1]
		key := fmt.Sprint(in.name, others)
		if _, ok := plain[key]; !ok {
			plain[key] = b.mine(in, others...)
		}
		m := b.mine(in, flags...)
		row(in.name, strings.Join(flags, " "), humanize.Comma(m.info.Connectors), seconds(m.wall), seconds(plain[key].wall), times(plain[key].wall/m.wall))
	}
}

const estimateSeeds = 5

// estimate reports the least and the greatest ratio of an estimate to the truth.
func (b *bench) estimate() {
	header("instance", "connectors", "bytes", "time", "estimating over mining")
	for in, flags := range b.jobs(
		job{"lastfm"}, job{"lastfm", "--min-size=20", "--min-items=3"}, job{dense}, job{"coauthor --most-words 200"},
		job{quarter}, job{"coauthor"}, job{"dblp-venues"}, job{"social"}, job{"chess", "--min-size=2001"},
		job{"map"}, job{largeGWAS, "--min-items=12"}, job{"coauthor", "--max-size=4"},
	) {
		truth := b.mineOnce([]string{b.cooma}, b.store(), in, flags...)
		var connectors, bytesUsed, times, took []float64
		for seed := range estimateSeeds {
			var out bytes.Buffer
			m := execute(&out, slices.Concat([]string{b.cooma, "estimate", "--json", fmt.Sprint("--seed=", seed+1), "--edges", in.edges, "--items", in.items}, flags)...)
			var e struct{ Connectors, Bytes, Seconds float64 }
			check(json.Unmarshal(out.Bytes(), &e))
			connectors, bytesUsed = append(connectors, e.Connectors/float64(truth.info.Connectors)), append(bytesUsed, e.Bytes/float64(truth.disk))
			times, took = append(times, e.Seconds/truth.wall), append(took, m.wall/truth.wall)
		}
		row(title(in, flags), spread(connectors), spread(bytesUsed), spread(times), spread(took))
	}
}

func spread(ratios []float64) string {
	return fmt.Sprintf("%.2f to %.2f", slices.Min(ratios), slices.Max(ratios))
}
