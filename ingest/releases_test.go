package ingest

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cooma/cooma/kv"
)

var releasedProgram = flag.String("release", "", "the `path` of a released cooma, whose correct readings must be kept")

// The other tests of shapes accept a refusal that names a remedy. This one does not, if a release read the files well.
func TestWhatAReleaseReadCorrectlyReadsTheSame(t *testing.T) {
	if *releasedProgram == "" {
		t.Skip("scripts/compat runs this, with -release")
	}
	shapes := map[string]func(*rand.Rand) (in instance, edges, items string){
		"exported table": func(rng *rand.Rand) (instance, string, string) {
			s := shaper{rng, randomInstance(rng, 16+rng.IntN(26))}
			return s.instance, s.edgeFile(), s.itemFile()
		},
		"layout": func(rng *rand.Rand) (instance, string, string) {
			in := randomInstance(rng, 8+rng.IntN(30))
			return in, pick(rng, in.edgeSheets()...).write(rng), pick(rng, in.itemSheets()...).write(rng)
		},
		"tree": func(rng *rand.Rand) (instance, string, string) {
			s := shaper{rng, randomInstance(rng, 16+rng.IntN(26))}
			s.edges = nil
			for child := 1; child < len(s.vertices); child++ {
				s.edges = append(s.edges, [2]int{child, rng.IntN(child)})
			}
			return s.instance, s.edgeFile(), s.itemFile()
		},
	}
	for name, write := range shapes {
		for seed := range *shapeTrials {
			in, edges, items := write(rand.New(rand.NewPCG(seed, 3)))
			want := render(in.graph())
			g, _, err := readText(edges, items, Options{})
			if (err != nil || render(g) != want) && readByRelease(t, edges, items) == want {
				t.Errorf("%s %d: the release reads this correctly, and now it is %s\n%.120q\n%.120q",
					name, seed, refusedOrMisread(err), edges, items)
			}
		}
	}
	for seed := range *shapeTrials / 20 {
		for name, c := range newPopulation(seed, 12+4*int(seed%30)).awkwardFiles() {
			want, _, _ := readText(c.plainEdges, c.plainItems, Options{ItemFormat: Format{Columns: []string{"1", "2"}}})
			g, _, err := readText(c.edges, c.items, Options{})
			if want != nil && (err != nil || render(g) != render(want)) && readByRelease(t, c.edges, c.items) == render(want) {
				t.Errorf("%s %d: the release reads this correctly, and now it is %s", name, seed, refusedOrMisread(err))
			}
		}
	}
	// Without this, a release that cannot be run would pass.
	if got := readByRelease(t, "source,target\na,b\n", "vertex,item\na,x\nb,x\n"); got != "a-b / a:x b:x" {
		t.Errorf("the release reads the plainest files as %q", got)
	}
}

func refusedOrMisread(err error) string {
	if err == nil {
		return "misread"
	}
	return fmt.Sprint("refused: ", err)
}

// readByRelease returns the instance that the release stores, or nothing if it refuses the files or warns of them.
func readByRelease(t *testing.T, edges, items string) string {
	dir := t.TempDir()
	for name, content := range map[string]string{"edges": edges, "items": items} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	mine := exec.CommandContext(t.Context(), *releasedProgram, "mine", "store", "--edges", "edges", "--items", "items")
	mine.Dir = dir
	if said, err := mine.CombinedOutput(); err != nil || strings.Contains(strings.ToLower(string(said)), "warning") {
		return ""
	}
	store, err := kv.Open(t.Context(), filepath.Join(dir, "store"))
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	g, err := store.Graph()
	if err != nil {
		t.Fatal(err)
	}
	return render(g)
}
