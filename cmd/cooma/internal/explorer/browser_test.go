package explorer

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/cooma/cooma/graph"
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
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), 3*time.Minute)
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
	script := fmt.Sprintf(`[...document.querySelectorAll(%q)].map(e => e.textContent.trim().replace(/\s+/g, " "))`, selector)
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

func TestBrowserExploresTheExample(t *testing.T) {
	site := serve(t, markets(t))
	b := newTab(t)
	b.load(http.StatusOK, chromedp.Navigate(site))
	b.expect("h1", "26 connectors")
	b.expectTrue(`getComputedStyle(document.querySelector("main")).display == "grid"`)
	b.expectTrue(`performance.getEntriesByType("resource").every(r => r.name.startsWith(location.origin))`)
	b.follow("a[rel=next]")
	b.expect(".pager span", "26–26")

	b.submit(http.StatusOK, "item", "cider")
	b.submit(http.StatusOK, "item", "honey")
	b.expect(".chosen", "cider", "honey")
	b.follow(".histogram a:nth-child(3)")
	b.expectTrue(`location.search == "?item=cider&item=honey&max-size=3&min-size=3"`)
	b.expect("h1", "1 connector")

	b.follow("a.open")
	b.expect("#shared a", "apples", "cider", "honey")
	b.expect("#drawing text", "Cloverlea", "Hivecombe", "Pippinfield")
	b.expect("#neighbours tbody tr", "Kingsmarket 2 honey 2 items left", "Millbridge 1 honey 2 items left", "Ramsfold 1 apples cider 1 item left")
	b.follow("#neighbours a.open")
	b.expect("#shared a", "apples", "cider")
	b.follow("#drawing circle")
	b.expect(".chosen", "Cloverlea")
	b.follow(".chosen")
	b.expect("h1", "26 connectors")

	b.submit(http.StatusBadRequest, "vertex", "Saltbx")
	b.submit(http.StatusOK, "vertex", kb.End+kb.Backspace) // the mistake stays in the box, to be corrected
	b.expect(".chosen", "Saltby")

	must(t, chromedp.Do(b.ctx, chromedp.EmulateViewport(375, 700)))
	b.expectTrue(`document.documentElement.scrollWidth <= 375`)
}

func TestBrowserShowsNamesAsText(t *testing.T) {
	const first, second, item = `"><b>&amp;`, "</title><b>\x1b", "<b>#?+%"
	var builder graph.Builder
	builder.AddEdge(builder.Vertex(first), builder.Vertex(second))
	builder.AddItem(builder.Vertex(first), builder.Item(item))
	builder.AddItem(builder.Vertex(second), builder.Item(item))
	site := serve(t, mined(t, builder.Build()))

	b := newTab(t)
	b.load(http.StatusOK, chromedp.Navigate(site))
	b.follow("td .item")
	b.submit(http.StatusOK, "vertex", first)
	b.expect(".chosen", first, item)
	b.expect("b")
	b.follow("a.open")
	b.expect("#drawing text", first, `</title><b>\x1b`)
	b.expect("b")
	b.follow("#drawing a:last-child circle")
	b.expect("h1", "1 connector")
	b.submit(http.StatusBadRequest, "item", `"><b>`)
	b.expect("b")
}
