//go:build unix

package main

import (
	"bytes"
	"errors"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
)

func (b *bench) queries() {
	header("on the full coauthor store", "time", "memory")
	for _, in := range b.instances("coauthor") {
		b.mineOnce([]string{b.cooma}, b.store(), in)
		// Vertex 8 and item 1 are in millions of connectors; vertex 50000 is typical.
		b.readRows("", "info", "query", "query --vertex 8", "query --item 1", "query --vertex 50000 --format jsonl",
			"query --item 1 --count", "query --min-density 0.3 --count", "query --sort items", "top",
			"query --format jsonl", "recommend 8", "recommend 50000", "verify")
	}
	for _, in := range b.instances("lastfm") {
		b.mineOnce([]string{b.cooma}, b.store(), in)
		b.readRows(", on lastfm", "top")
	}
}

func (b *bench) readRows(note string, commands ...string) {
	for _, command := range commands {
		m := b.read(command)
		row("`"+command+"`"+note, seconds(m.wall), mebibytes(m.memory))
	}
}

func (b *bench) sets() {
	header("instance", "edges, items, subgraphs", "sets", "mine", "sets")
	for _, job := range [][4]string{
		{"deezer-ro", "30", "3", "4"}, {"symatlas", "300", "5", "1"}, {"facebook", "100", "2", "3"}, {"planted", "7", "10", "5"},
	} {
		for _, in := range b.instances(job[0]) {
			mined := b.mine(in)
			var out bytes.Buffer
			m := b.median(func() measure {
				out.Reset()
				return execute(&out, b.cooma, "sets", b.store(), "--format=jsonl", "--min-edges", job[1], "--min-items", job[2], "--min-subgraphs", job[3])
			})
			found := bytes.Count(out.Bytes(), []byte("\n"))
			if in.generated && found != plantedSets {
				check(errors.New("found " + strconv.Itoa(found) + " planted sets"))
			}
			row(in.name, strings.Join(job[1:], ", "), humanize.Comma(int64(found)), seconds(mined.wall), seconds(m.wall))
		}
	}
}

const plantedSets = 10
