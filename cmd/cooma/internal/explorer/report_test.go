package explorer

import (
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

func reported(t *testing.T, store Store, name string, filter kv.Filter) (page string, written int64, err error) {
	t.Helper()
	view, err := store.View()
	must(t, err)
	defer view.Close()
	var out strings.Builder
	rows, extra := encode.Rows(store.Query(t.Context(), filter), filter.Sort)
	written, err = Report{Store: name, Info: store.Info(), Command: queryCommand(name, filter)}.Write(&out, view, extra, rows)
	return out.String(), written, err
}

func TestBrowserShowsAReportFromItsFileAlone(t *testing.T) {
	store := stretches(t)
	page, _, err := reported(t, store, "</title><b>\x1b", kv.Top())
	must(t, err)
	if strings.Contains(page, "\x1b") {
		t.Error("the report holds a control character")
	}
	path, b := filepath.Join(t.TempDir(), "report.html"), newTab(t)
	must(t, os.WriteFile(path, []byte(page), 0o600))
	must(t, chromedp.Do(b.ctx, chromedp.EmulateViewport(375, 700)))
	b.load(http.StatusOK, chromedp.Navigate("file://"+path))
	b.expect(".card strong", "27.4 bits", "22.0 bits")
	b.expect("#row-1 .item", "<b>jazz i0")
	b.expect("#row-2 .vertex", "v20", "twin v21", "Alphabet v22", "v23", "v24", "v25", "v26", "v27")
	b.expect("#row-2 svg text", "v20", "twin", "Alphabet", "v23", "v24", "v25", "v26", "v27")
	b.expect("#made dd:nth-of-type(2)", store.Info().Instance)
	b.expect("b, script, link, img, iframe")
	b.expectTrue(`getComputedStyle(document.querySelector("main")).display == "grid" && document.documentElement.scrollWidth <= 375`)
	b.expectTrue(`[...document.links].every(a => document.querySelector(a.getAttribute("href")))`)
}

func TestAReportSaysWhenItIsCut(t *testing.T) {
	store := mined(t, randomGraph(80, 7))
	for limit, cut := range map[int]bool{encode.MaxReported: false, 0: true} {
		page, written, err := reported(t, store, "test", kv.Filter{MaxSize: 6, Limit: limit})
		if must(t, err); written != encode.MaxReported || strings.Count(page, `class="row"`) != encode.MaxReported || strings.Contains(page, "more match") != cut {
			t.Errorf("limit %d: %d rows, or no word of the cut", limit, written)
		}
	}
}

func TestAFailedReportWritesNothing(t *testing.T) {
	if page, _, err := reported(t, markets(t), "test", kv.Filter{Items: []string{"cidre"}}); !errors.Is(err, kv.ErrFilter) || page != "" {
		t.Errorf("%v after %q", err, page)
	}
}
