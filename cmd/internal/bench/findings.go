//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// findings measures communities beside top, and the commands that read a whole store beside mining it.
func (b *bench) findings() {
	header("instance", "command", "it takes", "compared with", "which takes", "ratio")
	for _, in := range b.instances("coauthor", "social --scale 10") {
		mined, top := b.mine(in), b.read("top")
		compare := func(command string, m measure, other string, beside measure) {
			row(in.name, "`"+command+"`", m.cost(), "`"+other+"`", beside.cost(), times(m.wall/beside.wall))
		}
		compare("communities", b.read("communities"), "top", top)
		for _, command := range []string{"communities --format jsonl", "dump --edges - --format csv"} {
			compare(command, b.read(command), "mine", mined)
		}
		if in.name == "coauthor" {
			// Dropping the commonest item changes millions of connectors.
			other := filepath.Join(b.work, "other")
			check(os.RemoveAll(other))
			execute(nil, b.cooma, "mine", other, "--from", b.store(), "--max-holders", "6800")
			for _, flags := range []string{"", " --of all --count", " --of all --format jsonl"} {
				command := slices.Concat([]string{b.cooma, "diff", other, b.store()}, strings.Fields(flags))
				compare("diff"+flags, b.median(func() measure { return execute(nil, command...) }), "mine", mined)
			}
		}
	}
}

// wrapper measures the Python package beside the command, from frames or Parquet files to the rows of top.
func (b *bench) wrapper() {
	if b.python == "" {
		return
	}
	header("instance", "the command, on Parquet files", "Python, on frames", "ratio")
	example := filepath.Join(b.root, "examples", "markets")
	all := []instance{{name: "the example", edges: filepath.Join(example, "edges.csv"), items: filepath.Join(example, "items.csv")}}
	for _, in := range b.instances("social") {
		for _, n := range []naming{integers, textNames} {
			files := asCSV(in, n)
			files.name += ", " + n.title
			all = append(all, files)
		}
	}
	for _, in := range all {
		var out bytes.Buffer
		source := filepath.Join(b.root, "python")
		execute(&out, "env", "COOMA_PROGRAM="+b.cooma, "PYTHONPATH="+filepath.Join(source, "src"),
			b.python, filepath.Join(source, "benchmark.py"), in.edges, in.items)
		var took struct{ Command, Python float64 }
		check(json.Unmarshal(out.Bytes(), &took))
		row(in.name, seconds(took.Command), seconds(took.Python), times(took.Python/took.Command))
	}
}
