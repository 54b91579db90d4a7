package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/mattn/go-runewidth"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/cooma/cooma/checkpoint"
)

// meter shows progress: as a bar on a terminal, and else as a line now and then.
type meter struct {
	out              io.Writer
	bar              *progressbar.ProgressBar
	room             int // columns beside the bar
	started, printed time.Time
}

const (
	barSteps = 1000
	// Without a terminal, the first line comes sooner than the rest.
	logFirst, logEvery = 5 * time.Second, 10 * time.Second
)

func terminalWidth(w io.Writer) int {
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return width
		}
		return 80
	}
	return 0
}

func newMeter(out io.Writer) *meter {
	m := &meter{out: out, started: time.Now(), printed: time.Now().Add(logFirst - logEvery)}
	if width := terminalWidth(out); width > 0 && os.Getenv("TERM") != "dumb" {
		barWidth := min(max(width-100, 5), 30)
		m.room = max(width-barWidth-10, 10)
		// One step is never taken: a full bar would take no more updates.
		m.bar = progressbar.NewOptions(barSteps+1,
			progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(barWidth),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionThrottle(80*time.Millisecond))
	}
	return m
}

func (m *meter) show(done float64, text string) {
	text += ", " + time.Since(m.started).Round(time.Second).String()
	if m.bar != nil {
		m.bar.Describe(runewidth.Truncate(text, m.room, "…"))
		_ = m.bar.Set(int(done * barSteps)) // progress is not worth failing for
	} else if time.Since(m.printed) >= logEvery {
		m.printed = time.Now()
		fmt.Fprintln(m.out, text)
	}
}

// clear makes room for other output.
func (m *meter) clear() {
	if m.bar != nil {
		_ = m.bar.Clear()
	}
}

// await shows a stage that reports nothing itself, until stop is called.
func (m *meter) await(text string) (stop func()) {
	done, tick := make(chan struct{}), time.NewTicker(200*time.Millisecond)
	go func() {
		for {
			select {
			case <-tick.C:
				m.show(0, text)
			case <-done:
				return
			}
		}
	}()
	return sync.OnceFunc(func() {
		done <- struct{}{}
		tick.Stop()
		m.clear()
	})
}

// showRun shows the progress of a run that began with this many connectors.
func (m *meter) showRun(p checkpoint.Progress, before int64) {
	text := "sorting and indexing"
	if p.Stage == checkpoint.Mining {
		rate := float64(p.Found-before) / max(time.Since(m.started).Seconds(), 0.01)
		text = fmt.Sprintf("block %d/%d, %s, %s/s", p.Block, p.Saved.Blocks, counted(p.Found, "connector"), abbreviated(rate))
	}
	if p.SecondsLeft > 0 {
		text = outlook(p.Done, p.SecondsLeft) + ", " + text
	}
	m.show(p.Done, text)
}

func abbreviated(x float64) string {
	value, prefix := humanize.ComputeSI(max(x, 1))
	return fmt.Sprintf("%.1f%s", value, prefix)
}

// counted writes a number with a noun whose plural takes an s.
func counted[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return humanize.Comma(int64(n)) + " " + noun + "s"
}
