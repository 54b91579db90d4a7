package explorer

import (
	"context"
	"fmt"
	"iter"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// tab is a page in headless Chromium.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func findChromium(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("Chromium is not installed")
	return ""
}

func newTab(t *testing.T) tab {
	t.Helper()
	// Given no user-data-dir, chromedp makes a fresh one and removes it afterwards.
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(findChromium(t)), chromedp.WindowSize(1280, 900)}
	for _, flag := range []string{
		"headless", "disable-gpu", "disable-quic", "no-first-run",
		"disable-background-networking", "disable-component-update", "disable-sync",
	} {
		options = append(options, chromedp.Flag(flag, true))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), 8*time.Minute)
	t.Cleanup(cancel)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	must(t, chromedp.Do(ctx))
	return tab{t, ctx}
}

// load runs steps that lead to a page with this status.
func (b tab) load(status int64, steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	response, err := chromedp.RunResponse(b.ctx, steps...)
	must(b.t, err)
	if response.Status != status {
		b.t.Fatalf("%s: status %d, want %d", response.URL, response.Status, status)
	}
}

func (b tab) follow(selector string) {
	b.t.Helper()
	b.load(http.StatusOK, chromedp.Click(chromedp.CSS(selector)))
}

func (b tab) submit(status int64, field, text string) {
	b.t.Helper()
	box := chromedp.CSS(fmt.Sprintf("label input[name=%s]", field))
	b.load(status, chromedp.SendKeys(box, text), chromedp.Click(chromedp.CSS("form button")))
}

// expect checks the texts of all the elements that a selector finds.
func (b tab) expect(selector string, want ...string) {
	b.t.Helper()
	script := fmt.Sprintf(
		`[...document.querySelectorAll(%q)].map(e => e.textContent.trim().replace(/\s+/g, " "))`, selector)
	got, err := chromedp.Run(b.ctx, chromedp.Evaluate[[]string](script))
	must(b.t, err)
	if !slices.Equal(got, want) {
		b.t.Errorf("%s: got %q, want %q", selector, got, want)
	}
}

func (b tab) expectTrue(expression string) {
	b.t.Helper()
	if holds, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](expression)); err != nil || !holds {
		b.t.Errorf("not true: %s (%v)", expression, err)
	}
}

// await waits until an expression is true, or the browser's time is up.
func (b tab) await(expression string) {
	for holds := false; !holds && b.ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		holds, _ = chromedp.Run(b.ctx, chromedp.Evaluate[bool](expression))
	}
}

func (b tab) resize(width int64) {
	b.t.Helper()
	must(b.t, chromedp.Do(b.ctx, chromedp.EmulateViewport(width, 800)))
}

// expectInSight checks that the first element that a selector finds is on the screen, and that nothing is off its side.
func (b tab) expectInSight(selector string) {
	b.t.Helper()
	b.expectTrue(fmt.Sprintf(`(r => r.height > 0 && r.top > -1 && r.bottom <= innerHeight && r.right <= innerWidth)(
		document.querySelector(%q).getBoundingClientRect())`, selector))
	b.expectTrue(`document.documentElement.scrollWidth <= innerWidth`)
}

// expectLegibleNames checks that the drawings that show have names, in letters of at least 10 pixels.
func (b tab) expectLegibleNames() {
	b.t.Helper()
	b.expectTrue(`(shown => shown.length > 0 &&
		shown.every(e => parseFloat(getComputedStyle(e).fontSize) * e.getScreenCTM().a >= 10))(
		[...document.querySelectorAll(".drawing text")].filter(e => e.checkVisibility()))`)
}

// TestBrowser shares one browser among its parts, as that takes long to start.
func TestBrowser(t *testing.T) {
	browser := newTab(t)
	for name, test := range map[string]func(tab){
		"explores the example":     exploresTheExample,
		"shows names as text":      showsNamesAsText,
		"opens on the answer":      opensOnTheAnswer,
		"moves on to a checkpoint": movesOnToACheckpoint,
		"fits each width":          fitsEachWidth,
		"shows a report by itself": showsAReportByItself,
	} {
		t.Run(name, func(t *testing.T) {
			b := tab{t, browser.ctx}
			b.resize(1280)
			test(b)
		})
	}
}

func exploresTheExample(b tab) {
	s := markets(b.t)
	s.finishRankings()
	b.load(http.StatusOK, chromedp.Navigate(s.listen()))
	b.expect("h1", "26 connectors")
	b.expectTrue(`getComputedStyle(document.querySelector("main")).display == "grid" && document.scripts.length == 0`)
	b.expectTrue(`performance.getEntriesByType("resource").every(r => r.name.startsWith(location.origin))`)
	must(b.t, chromedp.Do(b.ctx, chromedp.KeyEvent(kb.Tab)))
	b.expectInSight(".skip:focus")
	// Not Enter, as chromedp would type that into the box too.
	must(b.t, chromedp.Do(b.ctx, chromedp.Click(chromedp.CSS(".skip:focus"))))
	b.await(`document.activeElement.name == "vertex"`)
	b.follow("a[rel=next]")
	b.expect(".pager span", "26–26")

	b.submit(http.StatusOK, "item", "cider")
	b.submit(http.StatusOK, "item", "honey")
	b.expect(".chosen", "cider", "honey")
	b.follow(`.histogram a[href*="min-size=3"]`)
	b.expectTrue(`location.search == "?item=cider&item=honey&max-size=3&min-size=3"`)
	b.expect("h1", "1 connector")

	b.follow("a.open")
	b.expect("#shared a", "honey", "cider", "apples")
	b.expect("#drawing .wide text", "Cloverlea", "Hivecombe", "Pippinfield")
	b.expect("#neighbours tbody tr",
		"Kingsmarket 2 honey 2 items left", "Millbridge 1 honey 2 items left", "Ramsfold 1 cider apples 1 item left")
	b.follow("#neighbours a.open")
	b.expect("#shared a", "cider", "apples")
	b.follow("#drawing circle")
	b.expect(".chosen", "Cloverlea")
	b.follow(".chosen")
	b.expect("h1", "26 connectors")

	b.submit(http.StatusBadRequest, "vertex", "Saltbx")
	b.submit(http.StatusOK, "vertex", kb.End+kb.Backspace+"y") // the mistake stays in the box, to be corrected
	b.expect(".chosen", "Saltby")
}

func showsNamesAsText(b tab) {
	const first, second, item = `"><u>&amp;`, "</title><u>\x1b", "<u>#?+%"
	var builder graph.Builder
	builder.AddEdge(builder.Vertex(first), builder.Vertex(second))
	builder.AddItem(builder.Vertex(first), builder.Item(item))
	builder.AddItem(builder.Vertex(second), builder.Item(item))
	b.load(http.StatusOK, chromedp.Navigate(explore(b.t, builder.Build()).listen()+"/?min-size=2"))
	b.follow("td .item")
	b.submit(http.StatusOK, "vertex", first)
	b.expect(".chosen", first, item)
	b.expect("u")
	b.follow("a.open")
	b.expect("#drawing .wide text", first, `</title><u>\x1b`)
	b.expect("u")
	b.follow("#drawing .wide a:last-child circle")
	b.expect("h1", "1 connector")
	b.submit(http.StatusBadRequest, "item", `"><u>`)
	b.expect("u")
}

// slowRanking holds the ranking back until ready is closed.
type slowRanking struct {
	report.Store
	ready chan struct{}
}

func (s slowRanking) Rows(ctx context.Context, f kv.Filter) iter.Seq2[kv.Row, error] {
	if f.Surprising {
		select {
		case <-s.ready:
		case <-ctx.Done():
		}
	}
	return s.Store.Rows(ctx, f)
}

func opensOnTheAnswer(b tab) {
	s := stretches(b.t)
	store, site := slowRanking{s.store, make(chan struct{})}, s.listen()
	s.current.queries = store
	b.load(http.StatusOK, chromedp.Navigate(site))
	b.expect("h1", "4 connectors")
	b.expectTrue(`document.querySelector("#top iframe") != null`)
	close(store.ready)
	b.await(`frames[0].document.querySelectorAll(".card").length == 2`)

	b.load(http.StatusOK, chromedp.Navigate(site))
	b.expect(".card .item", "<b>jazz", "i1")
	b.follow(".card")
	b.expect("#score", "10 of the 11 vertices that hold this item are in it. Its surprise is 27.4 bits.")
	b.expect("#inside tbody tr", "5 verticesblues")
	b.follow("a.inner")
	b.expect("#members a", "v0", "<b>Alpha</b>", "twin", "v3", "v4")
}

func movesOnToACheckpoint(b tab) {
	s := exploreWith(b.t, oracle.Exponential(8), halfMined)
	whole, err := checkpoint.Resume(b.t.Context(), s.dir, checkpoint.RunOptions{})
	must(b.t, err)
	b.load(http.StatusOK, chromedp.Navigate(s.listen()+"/?sort=items"))
	b.follow("#newest button")
	b.expect("h1", fmt.Sprint(whole.Connectors, " connectors"))
	b.expectTrue(`location.search == "?sort=items"`)
}

// longNames has labels as long as those of web pages and of ontologies.
func longNames(t *testing.T) site {
	t.Helper()
	s, vertices, items := explore(t, randomGraph(80, 6)), map[string]string{}, map[string]string{}
	for i := range 80 {
		vertices[fmt.Sprint("v", i)] = fmt.Sprint("Department_of_Examples_and_Illustrations_", i)
		items[fmt.Sprint("i", i)] = strings.Repeat("regulation of transcription ", 3) + fmt.Sprint(i)
	}
	s.label(vertices, items)
	return s
}

func fitsEachWidth(b tab) {
	site := longNames(b.t).listen()
	for _, width := range []int64{390, 920, 1280} {
		b.resize(width)
		b.load(http.StatusOK, chromedp.Navigate(site+"/?sort=surprise"))
		b.follow("a[rel=next]")
		b.expectInSight("#connectors .item")
		b.expectInSight("#connectors .vertex")
		b.submit(http.StatusBadRequest, "vertex", "Atlantis")
		b.expectInSight(".problem")

		b.load(http.StatusOK, chromedp.Navigate(site+"/?min-size=17&max-size=30"))
		b.follow("a.open")
		b.expectLegibleNames()
		b.follow("#outside a[rel=next]")
		b.expectInSight("#outside h2")
	}
}

func showsAReportByItself(b tab) {
	var page strings.Builder
	options := report.Options{Name: "</title><u>\x1b"}
	_, err := report.Query(b.t.Context(), &page, longNames(b.t).store, kv.Filter{Limit: 3}, options)
	must(b.t, err)
	path := filepath.Join(b.t.TempDir(), "report.html")
	must(b.t, os.WriteFile(path, []byte(page.String()), 0o600))
	b.load(http.StatusOK, chromedp.Navigate("file://"+path))
	b.expect("u, script, link, img, iframe")
	b.expectTrue(`[...document.links].every(a => document.querySelector(a.getAttribute("href")))`)
	for _, width := range []int64{390, 600, 700, 920, 1280} { // the frames of notebooks lie in this range too
		b.resize(width)
		b.expectInSight(".card")
		b.expectLegibleNames()
	}

	setMedium := func(medium string) {
		_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: medium})
		must(b.t, err)
	}
	setMedium("print")
	defer setMedium("")
	b.resize(690) // A4, less its margins
	b.expectLegibleNames()
	b.expectTrue(`[...document.querySelectorAll(".row")].every(e => e.offsetHeight < 1000)`)
}
