package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// mineIn runs mine in a folder, with flags that are quoted as for a shell.
func mineIn(folder, store, flags string) (stdout, stderr []byte, status int) {
	args := []string{"mine", store}
	for _, word := range regexp.MustCompile(`'[^']*'|\S+`).FindAllString(flags, -1) {
		args = append(args, strings.Trim(word, "'"))
	}
	var notices bytes.Buffer
	cmd := exec.Command("cooma", args...)
	cmd.Dir, cmd.Stderr = folder, &notices
	stdout, err := cmd.Output()
	return stdout, notices.Bytes(), exitStatus(err)
}

// Each small case has a trait of a real file. It must give its connectors, or a message that holds the case's text;
// for the text "-" either those connectors or a refusal.
func TestSmallInputs(t *testing.T) {
	for _, set := range []string{"inputs", "misread"} {
		t.Run(set, func(t *testing.T) { checkCases(t, "../"+set+"/") })
	}
}

func checkCases(t *testing.T, set string) {
	rows := func(t *testing.T, jsonl []byte) (rows []string) {
		eachLine(t, jsonl, func(c kv.Connector) {
			rows = append(rows, fmt.Sprintf("%q %q", slices.Sorted(slices.Values(c.Vertices)), slices.Sorted(slices.Values(c.Items))))
		})
		return slices.Sorted(slices.Values(rows))
	}
	for _, cells := range oracle.ExpectedCells(t, set+"cases.tsv") {
		t.Run(cells[0], func(t *testing.T) {
			t.Parallel()
			folder, store, says := oracle.DataFile(t, set+cells[0]), t.TempDir(), strings.Join(cells[2:], "")
			_, said, status := mineIn(folder, store, cells[1])
			switch {
			case says == "-" && status == statusUsage:
			case says != "" && says != "-":
				if !regexp.MustCompile(`(?m)^(cooma|warning|note): .*` + regexp.QuoteMeta(says)).Match(said) {
					t.Errorf("nothing names %q in\n%s", says, said)
				}
			case status != 0:
				t.Errorf("status %d: %s", status, said)
			default:
				expected, err := os.ReadFile(filepath.Join(folder, "expected.jsonl"))
				if got := rows(t, cooma(t, "query", store, "--format=jsonl")); err != nil || !slices.Equal(got, rows(t, expected)) {
					t.Errorf("other connectors than those expected (%v), after\n%s", err, said)
				}
			}
		})
	}
}

func TestKnownTotalsOfJoinedFiles(t *testing.T) {
	files := map[string]string{
		"yeast-collins": "--edges yeast/Collins.txt --items yeast/gene_association.sgd.gz ",
		"yeast-string":  "--edges yeast/4932.protein.physical.links.v12.0.txt.gz --items yeast/gene_association.sgd.gz ",
		"chlamydia":     "--edges chlamydia/unitigs.edges.gz --items chlamydia/unitigs.Rtab.gz ",
	}
	for _, cells := range oracle.ExpectedCells(t, "expected-joins.tsv") {
		t.Run(cells[0]+" "+cells[1], func(t *testing.T) {
			t.Parallel()
			printed, said, status := mineIn(oracle.DataFile(t, "."), t.TempDir(), files[cells[0]]+cells[1]+" --json")
			var outcome struct{ Info kv.Info }
			if err := json.Unmarshal(printed, &outcome); err != nil || status != 0 {
				t.Fatalf("status %d, %v: %s", status, err, said)
			}
			i := outcome.Info
			if got := fmt.Sprint(i.Connectors, i.VertexSum, i.EdgeSum, i.ItemSum); got != strings.Join(cells[2:], " ") {
				t.Errorf("got %s, want %s, after\n%s", got, cells[2:], said)
			}
		})
	}
}
