//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/dustin/go-humanize"
)

// itemsets compares with LCM, on transactions around a hub. With its flag I it writes each set's transactions, as a store holds them.
func (b *bench) itemsets() {
	header("instance", "closed itemsets", "cooma", "store", "LCM, with transactions", "its file", "ratio", "LCM, itemsets alone")
	for _, study := range []struct {
		name    string
		support int
	}{{"chess", 2000}, {"mushroom", 1}} {
		for in, flags := range b.jobs(job{study.name, fmt.Sprint("--min-size=", study.support+1)}) {
			ours, beside := b.mine(in, flags...), make([]string, 4)
			if b.lcm != "" {
				transactions, found := b.transactions(in), filepath.Join(b.work, "itemsets.txt")
				lcm := func(mode string) measure {
					return b.median(func() measure { return execute(nil, b.lcm, mode, transactions, strconv.Itoa(study.support), found) })
				}
				alone := lcm("C")
				// It also writes the empty set, if no item is in every transaction.
				if sets := len(regexp.MustCompile(`(?m)^.*\d`).FindAll(must(os.ReadFile(found)), -1)); int64(sets) != ours.info.Connectors {
					check(fmt.Errorf("%s: LCM finds %d sets against %d", in.name, sets, ours.info.Connectors))
				}
				whole := lcm("CI")
				beside = []string{seconds(whole.wall), mebibytes(diskUse(found)), times(whole.wall / ours.wall), seconds(alone.wall)}
			}
			row(append([]string{title(in, flags), humanize.Comma(ours.info.Connectors), seconds(ours.wall), mebibytes(ours.disk)}, beside...)...)
		}
	}
}

// transactions writes the items of each vertex but the first, which is the hub.
func (b *bench) transactions(in instance) (path string) {
	var text []byte
	for v, g := uint32(1), in.graph(); int(v) < g.NumVertices(); v++ {
		for _, item := range g.Items(v) {
			text = fmt.Appendf(text, "%d ", item)
		}
		text = append(text, '\n')
	}
	path = filepath.Join(b.work, "transactions.txt")
	check(os.WriteFile(path, text, 0o600))
	return path
}
