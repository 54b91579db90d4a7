//go:build unix

package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
)

// associate measures mining and testing together, as the authors' program does both.
func (b *bench) associate() {
	header("instance", "significant", "mine", "associate", "memory", "baseline", "its memory", "ratio")
	for in, flags := range b.jobs(job{largeGWAS, "--min-items=20"}) {
		mined := b.mine(in, flags...)
		var out bytes.Buffer
		tested := b.median(b.associating(&out, publishedSamples(in), "auto"))
		significant, beside := lines(&out), []string{"", "", ""}
		if b.gwasBaseline != "" {
			out.Reset()
			data := filepath.Join(b.gwasBaseline, "data", in.name)
			theirs := execute(&out, filepath.Join(b.gwasBaseline, "target", "BoleyEtAl"), data+".ptn", data+".grh", data+".id_phenotype", data+".id_population",
				"1", "0.05", "-outname", filepath.Join(b.work, "found.csv"), "-common-outname", filepath.Join(b.work, "summary.csv"))
			if !regexp.MustCompile(fmt.Sprintf(`Significants:\s*%d\b`, significant)).Match(out.Bytes()) {
				check(fmt.Errorf("%s: the baseline does not find %d significant connectors", in.name, significant))
			}
			beside = []string{seconds(theirs.wall), mebibytes(theirs.memory), times(theirs.wall / (mined.wall + tested.wall))}
		}
		row(append([]string{in.name, humanize.Comma(significant), seconds(mined.wall), seconds(tested.wall), mebibytes(max(mined.memory, tested.memory))}, beside...)...)
	}
	fmt.Println()
	b.exactTest()
}

func (b *bench) exactTest() {
	header("instance", "samples", "connectors", "significant by χ²", "χ²", "significant by exact", "exact", "its memory", "ratio")
	for _, study := range []struct {
		job
		design         string
		stratum, oneIn int
	}{
		{job{largeGWAS, "--min-items=20"}, "100 in one stratum", 0, 0},
		{job{"random 2000 5000 0.002 0.4", "--min-items=90", "--algorithm=copine"}, "5,000 in 20 strata", 250, 5},
		{job{"random 2000 2000 0.002 0.4", "--min-items=36", "--algorithm=copine"}, "1,000 matched pairs", 2, 2},
	} {
		for in, flags := range b.jobs(study.job) {
			mined, samples := b.mineOnce([]string{b.cooma}, b.store(), in, flags...), publishedSamples(in)
			if in.generated {
				samples = b.plantTrait(in, study.stratum, study.oneIn)
			}
			var byChi2, byExact bytes.Buffer
			exact, chi2 := b.medianPair(b.associating(&byExact, samples, "exact"), b.associating(&byChi2, samples, "chi2"))
			row(in.name+" "+flags[0], study.design, humanize.Comma(mined.info.Connectors), humanize.Comma(lines(&byChi2)), seconds(chi2.wall),
				humanize.Comma(lines(&byExact)), seconds(exact.wall), mebibytes(exact.memory), times(exact.wall/chi2.wall))
		}
	}
}

func (b *bench) associating(out *bytes.Buffer, samples, test string) func() measure {
	return func() measure {
		out.Reset()
		return execute(out, b.cooma, "associate", b.store(), "--samples", samples, "--test", test, "--format=jsonl")
	}
}

func publishedSamples(in instance) string { return strings.TrimSuffix(in.edges, ".grh") + ".csv" }
func lines(out *bytes.Buffer) int64       { return int64(bytes.Count(out.Bytes(), []byte("\n"))) }

// plantTrait writes a table with strata of this size, whose cases are the samples that most of ten vertices hold.
func (b *bench) plantTrait(in instance, stratum, oneIn int) string {
	g := in.graph()
	holders, samples := make([]int, g.NumItems()), rand.New(rand.NewPCG(1, 0)).Perm(g.NumItems())
	for v := range uint32(10) {
		for _, item := range g.Items(v) {
			holders[item]++
		}
	}
	table := []byte("item,case,stratum\n")
	for members := range slices.Chunk(samples, stratum) {
		slices.SortStableFunc(members, func(x, y int) int { return holders[y] - holders[x] })
		for place, item := range members {
			table = fmt.Appendf(table, "%s,%t,%d\n", g.ItemName(uint32(item)), place < stratum/oneIn, members[0])
		}
	}
	path := filepath.Join(b.work, "samples.csv")
	check(os.WriteFile(path, table, 0o600))
	return path
}
