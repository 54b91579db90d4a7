package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/cooma/cooma/internal/testkit/oracle"
)

// associateRows returns the summary, and the rows by the names of their columns.
func associateRows(t *testing.T, store string, flags ...string) (summary string, rows []map[string]string) {
	t.Helper()
	var said bytes.Buffer
	cmd := exec.Command("cooma", append([]string{"associate", store, "--format=csv"}, flags...)...)
	cmd.Stderr = &said
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &said)
	}
	return said.String(), rowsByHeading(t, out, ',')
}

func rowsByHeading(t *testing.T, text []byte, separator rune) (rows []map[string]string) {
	t.Helper()
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma = separator
	records, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, heading := range records[0] {
			row[heading] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func TestKnownAssociations(t *testing.T) {
	table, err := os.ReadFile(oracle.DataFile(t, "expected-associations.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range rowsByHeading(t, table, '\t') {
		t.Run(want["instance"], func(t *testing.T) {
			t.Parallel()
			store, files := t.TempDir(), oracle.DataFile(t, "gwas/"+want["instance"])
			cooma(t, "mine", store, "--edges", files+".grh", "--items", files+".ptn", "--min-items", want["min_items"])
			summary, rows := associateRows(t, store, "--samples", oracle.DataFile(t, "gwas/"+want["samples"]), "--alpha", want["alpha"])
			for _, fact := range []string{"k = " + want["k"] + ",", fmt.Sprintf(" %s testable, %s significant", want["testable"], want["significant"]), "hides no testable"} {
				if !strings.Contains(summary, fact) {
					t.Errorf("%q is not in\n%s", fact, summary)
				}
			}
			least, _ := strconv.ParseFloat(rows[0]["p"], 64)
			if strconv.Itoa(len(rows)) != want["significant"] || fmt.Sprintf("%.5e", least) != want["least_p"] {
				t.Errorf("got %d rows from p = %v up, want %v", len(rows), least, want)
			}
		})
	}
}

func TestTinyPKeepTheirOrderAndTheirDigits(t *testing.T) {
	dir := t.TempDir()
	var samples, items strings.Builder
	for i := range 10_000 {
		fmt.Fprintf(&samples, "s%d,%d\n", i, i%2)
		for v, from := range map[string]int{"a": 4000, "b": 0, "c": 2} {
			if i%2 == 1 && i >= from {
				fmt.Fprintf(&items, "%s,s%d\n", v, i)
			}
		}
	}
	for name, text := range map[string]string{"samples": samples.String(), "items": items.String(), "edges": "a,x\nb,x\nc,x\n"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(dir)
	cooma(t, "mine", "store", "--edges", "edges", "--items", "items")
	_, rows := associateRows(t, "store", "--samples", "samples")
	var got []string
	for _, row := range rows {
		mantissa, exponent, _ := strings.Cut(row["p"], "e")
		got = append(got, fmt.Sprint(row["vertices"], " ", mantissa[:8], "e", exponent, " ", row["log10_p"][:8]))
	}
	// These are from mpmath.
	if want := `["b"] 4.432574e-2174 -2173.35, ["c"] 3.273944e-2173 -2172.48, ["a"] 3.530850e-933 -932.452`; strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}
