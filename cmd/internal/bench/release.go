//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
)

// release compares with the released program.
func (b *bench) release() {
	if b.released == "" {
		return
	}
	for i, table := range []func(){b.releaseMining, b.releaseNames, b.releaseResults} {
		if i > 0 {
			fmt.Println()
		}
		table()
	}
}

// releaseMining stops the release after 100 s.
func (b *bench) releaseMining() {
	header("instance", "connectors", "released", "its memory", "its store", "cooma", "memory", "store", "ratio")
	for in, flags := range b.jobs(slices.Concat(pruned, []job{
		{"map"}, {wide}, {"chess", "--min-size=2001"}, {"mushroom", "--min-size=2"}, {dense},
		{quarter}, {"coauthor"}, {"coauthor", "--min-size=20"}, {"dblp-venues"}, {"deezer-ro"}, {"symatlas"},
		{"lastfm"}, {"lastfm", "--min-degree=3"}, {"facebook"}, {"social"}, {"social --scale 10"},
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

// releaseNames mines from CSV with integers and with text for names, and then from the store.
func (b *bench) releaseNames() {
	header("instance", "mined from", "released", "cooma", "ratio", "DuckDB, only loading")
	for _, in := range b.instances("social --scale 2") {
		for _, n := range []naming{integers, gzippedText, textNames} {
			files := asCSV(in, n)
			theirs, ours := b.medianPair(b.mining([]string{b.released}, b.store(), files), b.mining([]string{b.cooma}, b.store(), files))
			expectSame(n.title, ours.info, theirs.info)
			row(in.name, "CSV of "+n.title, theirs.cost(), ours.cost(), times(theirs.wall/ours.wall), b.duckDB(loadingSQL, files.edges, files.items))
		}
		again := filepath.Join(b.work, "again")
		theirs, ours := b.medianPair(b.mining([]string{b.released}, again, asCSV(in, textNames)), func() measure {
			check(os.RemoveAll(again))
			return execute(nil, b.cooma, "mine", again, "--from", b.store())
		})
		expectSame("--from", b.info(again), theirs.info)
		row(in.name, "that store; the release from CSV", theirs.cost(), ours.cost(), times(theirs.wall/ours.wall), "")
	}
}

// releaseResults measures what is done with a store. DuckDB is given the same rows, and writes them again.
func (b *bench) releaseResults() {
	header("instance", "command", "released", "cooma", "ratio", "over mining", "DuckDB, from our Parquet")
	for _, in := range b.instances(quarter, "social") {
		mined, parquet := b.mine(in), filepath.Join(b.work, "all.parquet")
		theirStore := filepath.Join(b.work, "released")
		b.mineOnce([]string{b.released}, theirStore, in)
		for _, command := range []string{"query -o all.parquet", "query -o all.jsonl", "query -o all.csv", "verify", "recommend 8"} {
			words := strings.Fields(command)
			on := func(program, store string) func() measure {
				arguments := slices.Concat([]string{program, words[0], store}, words[1:])
				if words[0] == "query" {
					arguments[len(arguments)-1] = filepath.Join(b.work, words[2])
				}
				return func() measure { return execute(nil, arguments...) }
			}
			theirs, ours := b.medianPair(on(b.released, theirStore), on(b.cooma, b.store()))
			beside := ""
			if strings.HasSuffix(command, ".parquet") {
				beside = b.duckDB(copyingSQL, parquet, parquet+".copy")
			}
			row(in.name, "`"+command+"`", theirs.cost(), ours.cost(), times(theirs.wall/ours.wall), times(ours.wall/mined.wall), beside)
		}
	}
}

// loadingSQL does what reading does: it numbers the names in order, and sorts the edges and the items by vertex.
const loadingSQL = `
	create table e as from read_csv(getvariable('a'));
	create table i as from read_csv(getvariable('b'));
	create table v as select name, (row_number() over (order by name))::int as id
		from (select source as name from e union select target from e union select vertex from i);
	create table pairs as select s.id as u, t.id as w from e join v s on s.name = source join v t on t.name = target;
	create table adjacency as (from pairs union all select w, u from pairs) order by all;
	create table holdings as select id, item from i join v on name = vertex order by all;`

const copyingSQL = `copy (from read_parquet(getvariable('a'))) to (getvariable('b')) (format parquet, compression zstd)`

// duckDB runs SQL on two files, which it calls a and b.
func (b *bench) duckDB(sql, first, second string) string {
	if b.python == "" {
		return "not run"
	}
	const script = `import duckdb, sys
for name, path in zip("ab", sys.argv[2:]): duckdb.execute(f"set variable {name} = ?", [path])
duckdb.execute(sys.argv[1])`
	return b.median(func() measure { return execute(nil, b.python, "-c", script, sql, first, second) }).cost()
}
