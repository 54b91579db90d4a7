package report_test

import (
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func mined(t *testing.T, g *graph.Graph, opts checkpoint.Options) *kv.Store {
	t.Helper()
	dir := t.TempDir()
	opts.MinItems = max(opts.MinItems, 1)
	_, err := checkpoint.Mine(t.Context(), dir, g, opts)
	must(t, err)
	store, err := kv.Open(t.Context(), dir)
	must(t, err)
	t.Cleanup(func() { must(t, store.Close()) })
	return store
}

// stretches mines a path on which item i is held by the vertices from spans[i][0] up to spans[i][1].
func stretches(t *testing.T, vertices int, spans ...[2]int) *kv.Store {
	t.Helper()
	holds := func(v, item int) bool { return v >= spans[item][0] && v < spans[item][1] }
	return mined(t, oracle.Path(vertices, len(spans), holds), checkpoint.Options{})
}

// page is a report, for a test to look into.
type page struct {
	t      *testing.T
	markup string
}

func written(t *testing.T, write func(io.Writer) (report.Outcome, error)) page {
	t.Helper()
	var out strings.Builder
	_, err := write(&out)
	must(t, err)
	return page{t, out.String()}
}

func queried(t *testing.T, store report.Store, f kv.Filter) page {
	t.Helper()
	return written(t, func(w io.Writer) (report.Outcome, error) {
		return report.Query(t.Context(), w, store, f, report.Options{})
	})
}

var markup = regexp.MustCompile(`(?s)<style>.*?</style>|<[^>]*>`)

func (p page) text() string {
	return strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(p.markup, " "))), " ")
}

func (p page) says(phrases ...string) page {
	p.t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(p.text(), phrase) {
			p.t.Errorf("no %q in: %s", phrase, p.text())
		}
	}
	return p
}

func (p page) omits(phrases ...string) page {
	p.t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(p.text(), phrase) {
			p.t.Errorf("%q in: %s", phrase, p.text())
		}
	}
	return p
}

func TestTheRarestItemHeadsARow(t *testing.T) {
	store := stretches(t, 100, [2]int{0, 90}, [2]int{10, 20}, [2]int{5, 40})
	_, err := store.SetLabelsByName(t.Context(), nil, map[string]string{"i0": "nucleus", "i1": "DNA repair"})
	must(t, err)
	queried(t, store, kv.Filter{MinItems: 3}).says(
		"#1 DNA repair the rarest of 3 shared items", "rarest first DNA repair i1 i2 nucleus i0",
		"a member may be there by chance", "Density is", "larger dot")
}

// large claims too many connectors to count.
type large struct{ *kv.Store }

func (s large) Info() kv.Info {
	info := s.Store.Info()
	info.Connectors = 1 << 40
	return info
}

func TestAReportSaysHowMuchOfItsListItHolds(t *testing.T) {
	store := mined(t, oracle.Path(124, 2, func(v, item int) bool { return v%2 == item }), checkpoint.Options{})
	queried(t, store, kv.Filter{Limit: 20}).says("20 of 124 rows").omits("at most")
	queried(t, large{store}, kv.Filter{Limit: 20}).says("the first 20 rows; there are more")
	queried(t, store, kv.Filter{Items: []string{"i0"}, Limit: 62}).says("Connectors 62 rows")
	p := queried(t, store, kv.Filter{}).says("100 of 124 rows", "at most 100 rows")
	if strings.Count(p.markup, `class="row"`) != 100 {
		t.Error("the report does not hold 100 rows")
	}
}

func TestLongListsFoldAndDrawingsOwnUpToOmissions(t *testing.T) {
	p := queried(t, stretches(t, 300, [2]int{0, 300}), kv.Filter{})
	p.says("and 260 more", "a core of 60 of the 300 vertices", "The drawing has space for", "↑ Overview")
	unfolded, folded, _ := strings.Cut(p.markup, "<details>")
	shown, hidden := strings.Count(unfolded, `class="vertex"`), strings.Count(folded, `class="vertex"`)
	if shown != 40 || hidden != 260 {
		t.Errorf("%d vertices show, and %d are folded", shown, hidden)
	}
}

func TestCommunitiesShowTheirCohesion(t *testing.T) {
	// Of its 8 edge ends 6 stay inside, and it has 3 of 6 edges: 0.75 × √0.5.
	queried(t, stretches(t, 100, [2]int{10, 14}), kv.Communities()).
		says("Communities 1 row", "cohesion 0.53", "cohesion 0.530")
}

// begun is a store whose run has saved nothing.
type begun struct{ *kv.Store }

func (begun) Info() kv.Info { return kv.Info{Checkpoint: 1} }

func TestAnEmptyReportBlamesChanceOnlyIfSomethingMatched(t *testing.T) {
	store, top := stretches(t, 3, [2]int{0, 3}), kv.Top()
	queried(t, store, top).says("No matching connector scores above 0 bits")
	queried(t, begun{store}, top).says("No connector has been saved yet", "is unfinished").omits("above 0 bits")
	top.MinSize = 4
	queried(t, store, top).says("No connector matches this filter.").omits("above 0 bits")
}

func TestAFailedReportWritesNothing(t *testing.T) {
	var out strings.Builder
	_, err := report.Query(t.Context(), &out, stretches(t, 3, [2]int{0, 3}), kv.Filter{Items: []string{"i9"}},
		report.Options{})
	if !errors.Is(err, kv.ErrFilter) || out.Len() > 0 {
		t.Errorf("%v after %q", err, &out)
	}
}

func TestNamesStayText(t *testing.T) {
	const name = "</title><u>\x1b"
	store := stretches(t, 3, [2]int{0, 3})
	_, err := store.SetLabelsByName(t.Context(), map[string]string{"v1": name}, map[string]string{"i0": name})
	must(t, err)
	p := written(t, func(w io.Writer) (report.Outcome, error) {
		return report.Query(t.Context(), w, store, kv.Filter{}, report.Options{Name: name, Notes: []string{name}})
	})
	if p.says(`</title><u>\x1b`); strings.Contains(p.markup, "<u>") || strings.Contains(p.markup, "\x1b") {
		t.Errorf("a name has become markup:\n%s", p.markup)
	}
}

// study mines separate vertices: v0 and v1 have the first 10 of 20 samples, which are the cases, and v2 has the rest.
func study(t *testing.T, opts checkpoint.Options, test kv.Test, limit int) page {
	t.Helper()
	g := oracle.Build(3, 20, func(int, int) bool { return false },
		func(v, item int) bool { return (v < 2) == (item < 10) })
	store, trait := mined(t, g, opts), kv.Trait{Alpha: 0.05, Test: test}
	for item := range 20 {
		trait.Samples = append(trait.Samples, kv.Sample{Item: fmt.Sprint("i", item), Case: item < 10})
	}
	association, err := store.Associate(t.Context(), trait)
	must(t, err)
	return written(t, func(w io.Writer) (report.Outcome, error) {
		return report.Findings(t.Context(), w, store, association, kv.Filter{Limit: limit}, report.Options{})
	})
}

func TestFindingsShowTheirDirectionAndWhatVoidsThem(t *testing.T) {
	study(t, checkpoint.Options{}, kv.TestExact, 0).says(
		"Goes with cases 10 of 10 cases 0 of 10 controls v0", "Goes with controls 0 of 10 cases 10 of 10 controls v2",
		"That keeps the chance of even one false finding within 5%", "Samples that have all its vertices",
	).omits("Warning", "inside a tie", "Shared items")
	study(t, checkpoint.Options{}, kv.TestChi2, 2).says(
		"Warning. These p-values come from", "But for the warning above",
		"2 of 3 rows", "tie. It leaves out 1 more connector ")
	study(t, checkpoint.Options{MinItems: 10}, kv.TestExact, 0).
		says("Warning. The store was mined for at least 10 shared items")
}

func TestChangesAreDrawn(t *testing.T) {
	none := [2]int{}
	older := stretches(t, 200, [2]int{0, 10}, [2]int{20, 30}, [2]int{40, 50}, [2]int{60, 70}, [2]int{80, 90}, none,
		[2]int{20, 30})
	newer := stretches(t, 200, [2]int{0, 10}, [2]int{20, 32}, [2]int{41, 50}, [2]int{61, 72}, none,
		[2]int{100, 110}, none)
	_, err := newer.SetLabelsByName(t.Context(), map[string]string{"v40": "forty"}, nil)
	must(t, err)
	compared := func(limit int) page {
		return written(t, func(w io.Writer) (report.Outcome, error) {
			return report.Changes(w, older, newer, kv.Diff(t.Context(), older, newer, kv.Top()),
				report.Options{Limit: limit})
		})
	}
	p := compared(0).says(
		"5 rows", "1 same, 1 grew, 1 shrank, 1 shifted, 1 new, 1 gone", "Grew: +2", "Shrank: −1", "Shifted: +2 −1",
		"Vertices gained 2 v30 v31 Items lost 1 i6", "Vertices lost 1 forty v40",
		"Vertices gained 2 v70 v71 Vertices lost 1 v60",
	).omits("Warning")
	var marked []string
	blueOrRed := regexp.MustCompile(`<title>([^<]*)</title><circle[^>]*(#1d5fd0|#b3261e)`)
	for _, dot := range blueOrRed.FindAllStringSubmatch(p.markup, -1) {
		marked = append(marked, dot[1])
	}
	slices.Sort(marked)
	if want := []string{"+v30", "+v31", "+v70", "+v71", "−forty", "−v60"}; !slices.Equal(slices.Compact(marked), want) {
		t.Errorf("the marked dots are not %q: %q", want, marked)
	}
	compared(2).says("2 of 5 rows", "1 same, 1 grew")
}

func TestAComparisonWarnsOfDifferentThresholds(t *testing.T) {
	g := oracle.Random(1, 10, 3, 0.3, 0.6)
	older, newer := mined(t, g, checkpoint.Options{}), mined(t, g, checkpoint.Options{MinSize: 3})
	written(t, func(w io.Writer) (report.Outcome, error) {
		return report.Changes(w, older, newer, kv.DiffAll(t.Context(), older, newer, kv.Filter{}), report.Options{})
	}).says("Warning. The stores were mined for different connectors", "New: at least 3 vertices", "Gone")
}
