package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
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
	for test, file := range map[string]string{"chi2": "expected-associations.tsv", "exact": "expected-exact.tsv"} {
		table, err := os.ReadFile(oracle.DataFile(t, file))
		if err != nil {
			t.Fatal(err)
		}
		for _, want := range rowsByHeading(t, table, '\t') {
			t.Run(test+"/"+want["instance"], func(t *testing.T) {
				t.Parallel()
				checkKnownAssociation(t, test, want)
			})
		}
	}
}

func checkKnownAssociation(t *testing.T, test string, want map[string]string) {
	store, samples := t.TempDir(), want["samples"]
	edges, items := "gwas/"+want["instance"]+".grh", "gwas/"+want["instance"]+".ptn"
	if want["instance"] == "chlamydia" {
		edges, items = "chlamydia/unitigs.edges.gz", "chlamydia/unitigs.Rtab.gz"
	}
	if !strings.Contains(samples, "/") {
		samples = "gwas/" + samples
	}
	cooma(t, append([]string{"mine", store, "--edges", oracle.DataFile(t, edges), "--items", oracle.DataFile(t, items),
		"--min-items", cmp.Or(want["min_items"], "1")}, strings.Fields(want["flags"])...)...)
	summary, rows := associateRows(t, store, "--samples", oracle.DataFile(t, samples), "--alpha", want["alpha"], "--test", test)
	for _, fact := range []string{"k = " + want["k"] + ",", fmt.Sprintf(" %s testable, %s significant", want["testable"], want["significant"]), "hides no testable"} {
		if !strings.Contains(summary, fact) {
			t.Errorf("%q is not in\n%s", fact, summary)
		}
	}
	least, _ := strconv.ParseFloat(rows[0]["p"], 64)
	if strconv.Itoa(len(rows)) != want["significant"] || fmt.Sprintf("%.5e", least) != want["least_p"] {
		t.Errorf("got %d rows from p = %v up, want %v", len(rows), least, want)
	}
}

func TestSampleNamesAreComparedInNormalForm(t *testing.T) {
	const table = "item,case\ne\u03011,1\n\u00e92,0\n"
	writeFiles(t, map[string]string{"edges": "a,b\n", "items": "vertex,item\na,e\u03011\nb,e\u03012\n", "once": table, "twice": table + "\u00e91,0\n"})
	cooma(t, "mine", "store", "--edges", "edges", "--items", "items")
	if summary, _ := associateRows(t, "store", "--samples", "once"); strings.Contains(summary, "left out") || strings.Contains(summary, "still counted") {
		t.Error(summary)
	}
	if said, err := exec.Command("cooma", "associate", "store", "--samples", "twice").CombinedOutput(); err == nil || !bytes.Contains(said, []byte("repeated from line 2")) {
		t.Errorf("%v: %s", err, said)
	}
}

// writeFiles moves to a new folder that has these.
func writeFiles(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTinyPKeepTheirOrderAndTheirDigits(t *testing.T) {
	var samples, items strings.Builder
	for i := range 10_000 {
		fmt.Fprintf(&samples, "s%d,%d\n", i, i%2)
		for v, from := range map[string]int{"a": 4000, "b": 0, "c": 2} {
			if i%2 == 1 && i >= from {
				fmt.Fprintf(&items, "%s,s%d\n", v, i)
			}
		}
	}
	writeFiles(t, map[string]string{"samples": samples.String(), "items": items.String(), "edges": "a,x\nb,x\nc,x\n"})
	cooma(t, "mine", "store", "--edges", "edges", "--items", "items")
	_, rows := associateRows(t, "store", "--samples", "samples", "--test", "chi2")
	var got []string
	for _, row := range rows {
		mantissa, exponent, _ := strings.Cut(row["p"], "e")
		got = append(got, fmt.Sprint(row["vertices"], " ", mantissa[:8], "e", exponent, " ", row["log10_p"][:8]))
	}
	// These are from mpmath.
	if want := `["b"] 4.432574e-2174 -2173.35, ["c"] 3.273944e-2173 -2172.48, ["a"] 3.530850e-933 -932.452`; strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
	// Two of the C(10000, 5000) labellings are as extreme as b.
	if _, rows = associateRows(t, "store", "--samples", "samples", "--test", "exact"); !strings.HasPrefix(rows[0]["p"], "1.25644693") || !strings.HasSuffix(rows[0]["p"], "e-3008") {
		t.Errorf("the exact p is %s", rows[0]["p"])
	}
}
