//go:build unix

package main

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/dustin/go-humanize"
)

// associate measures mining and testing together, as the authors' program does both.
func (b *bench) associate() {
	header("instance", "significant", "mine", "associate", "memory", "baseline", "its memory", "ratio")
	for in, flags := range b.jobs(job{largeGWAS, "--min-items=20"}) {
		mined := b.mine(in, flags...)
		var out bytes.Buffer
		tested := b.median(func() measure {
			out.Reset()
			return execute(&out, b.cooma, "associate", b.store(), "--samples", strings.TrimSuffix(in.edges, ".grh")+".csv", "--format=jsonl")
		})
		significant, beside := bytes.Count(out.Bytes(), []byte("\n")), []string{"", "", ""}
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
		row(append([]string{in.name, humanize.Comma(int64(significant)), seconds(mined.wall), seconds(tested.wall), mebibytes(max(mined.memory, tested.memory))}, beside...)...)
	}
}
