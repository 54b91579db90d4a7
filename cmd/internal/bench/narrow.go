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

const estimateSeeds = 10

// estimate reports the least and the greatest ratio of an estimate to the truth.
func (b *bench) estimate() {
	header("instance", "connectors", "bytes", "time", "estimating over mining")
	for in, flags := range b.jobs(
		job{"lastfm"}, job{"lastfm", "--min-size=20", "--min-items=3"}, job{dense}, job{"coauthor --most-words 200"},
		job{"coauthor --most-words 200 --scale 10"}, job{quarter}, job{"coauthor"}, job{"dblp-venues"}, job{"chess", "--min-size=2001"},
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
		row(strings.Join(append([]string{in.name}, flags...), " "), spread(connectors), spread(bytesUsed), spread(times), spread(took))
	}
}

func spread(ratios []float64) string {
	return fmt.Sprintf("%.2f to %.2f", slices.Min(ratios), slices.Max(ratios))
}
