package oracle

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Published maps the instances of ../shared/data to their edge and item files.
var Published = map[string][2]string{
	"cooma-paper":               {"papers/cooma_edges.txt", "papers/cooma_items.txt"},
	"copine-paper":              {"papers/eg_graph.txt", "papers/eg_pattern.txt"},
	"scpm":                      {"scpm/graph.csv", "scpm/attr.csv"},
	"gwas":                      {"gwas/data-50-0.5-0.05-500-0.grh", "gwas/data-50-0.5-0.05-500-0.ptn"},
	"filmtrust":                 {"filmtrust/trust.txt", "filmtrust/ratings.txt"},
	"symatlas":                  {"symatlas/symatlas_graph.txt", "symatlas/symatlas_pattern.txt"},
	"deezer-ro":                 {"deezer-ro/RO_edges.csv", "deezer-ro/RO_genres.json"},
	"facebook":                  {"facebook/facebook_edges.csv", "facebook/facebook.json"},
	"lastfm":                    {"lastfm/user_friends.dat", "lastfm/user_artists.dat"},
	"dblp-venues":               {"dblp-venues/edges.tsv.gz", "dblp-venues/venues.tsv.gz"},
	"huri":                      {"huri/huri.tsv.gz", "huri/RNAtableTissue.tsv.gz"},
	"mushroom":                  {"fimi/mushroom.grh", "fimi/mushroom.ptn"},
	"chess":                     {"fimi/chess.grh", "fimi/chess.ptn"},
	"data-100-0.5-0.05-20000-0": {"gwas/data-100-0.5-0.05-20000-0.grh", "gwas/data-100-0.5-0.05-20000-0.ptn"},
}

// moduleRoot is found from the folder that a test starts in, as a build with -trimpath does not know its source.
var moduleRoot = func() string {
	dir, _ := os.Getwd() // without one, the data is not found
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
}()

// DataFile returns the path of a file in ../shared/data, or skips the test.
func DataFile(t testing.TB, name string) string {
	t.Helper()
	dir := filepath.Join(moduleRoot, "..", "shared", "data")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("the published data sets are not in ../shared/data")
	}
	return filepath.Join(dir, name)
}

// Expected is a row of known answers.
type Expected struct {
	Instance string
	Figures  []int64
}

// ExpectedCells reads the rows of a table of known answers from ../shared/data, or skips the test.
func ExpectedCells(t testing.TB, name string) (rows [][]string) {
	t.Helper()
	text, err := os.ReadFile(DataFile(t, name))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		rows = append(rows, strings.Split(line, "\t"))
	}
	return rows
}

// ExpectedRows is ExpectedCells for a table whose other columns are whole numbers.
func ExpectedRows(t testing.TB, name string) (rows []Expected) {
	t.Helper()
	for _, cells := range ExpectedCells(t, name) {
		row := Expected{Instance: cells[0]}
		for _, cell := range cells[1:] {
			n, err := strconv.ParseInt(cell, 10, 64)
			if err != nil {
				t.Fatal(err)
			}
			row.Figures = append(row.Figures, n)
		}
		rows = append(rows, row)
	}
	return rows
}
