package terminal

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/mattn/go-runewidth"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/cooma/cooma/checkpoint"
)

// Meter shows progress: as a bar on a terminal, and else as a line now and then.
type Meter struct {
	out              io.Writer
	bar              *progressbar.ProgressBar
	columns          int // beside the bar
	started, printed time.Time
}

const (
	barSteps = 1000
	// Without a terminal, the first line comes sooner than the rest.
	logFirst, logEvery = 5 * time.Second, 10 * time.Second
)

// Width returns the columns of the terminal behind w, or 0 if there is none.
func Width(w io.Writer) int {
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return width
		}
		return 80
	}
	return 0
}

// NewMeter starts the clock.
func NewMeter(out io.Writer) *Meter {
	m := &Meter{out: out, started: time.Now(), printed: time.Now().Add(logFirst - logEvery)}
	if width := Width(out); width > 0 && os.Getenv("TERM") != "dumb" {
		barWidth := min(max(width-100, 5), 30)
		m.columns = max(width-barWidth-10, 10)
		// One step is never taken: a full bar would take no more updates.
		m.bar = progressbar.NewOptions(barSteps+1,
			progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(barWidth),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionThrottle(80*time.Millisecond))
	}
	return m
}

// Elapsed is the time since the meter was made.
func (m *Meter) Elapsed() time.Duration { return time.Since(m.started) }

// DropBar makes the meter print lines, even on a terminal.
func (m *Meter) DropBar() { m.bar = nil }

// Show takes the share that is done, from 0 to 1.
func (m *Meter) Show(done float64, text string) {
	if lines, ok := m.out.(*jsonLines); ok {
		lines.progress(done, text)
		return
	}
	text += ", " + time.Since(m.started).Round(time.Second).String()
	if m.bar != nil {
		m.bar.Describe(runewidth.Truncate(text, m.columns, "…"))
		_ = m.bar.Set(int(done * barSteps)) // progress is not worth failing for
	} else if time.Since(m.printed) >= logEvery {
		m.printed = time.Now()
		fmt.Fprintln(m.out, text)
	}
}

// Clear makes space for other output.
func (m *Meter) Clear() {
	if m.bar != nil {
		_ = m.bar.Clear()
	}
}

// Await shows a stage that reports nothing itself, until stop is called.
func (m *Meter) Await(text string) (stop func()) {
	done, tick := make(chan struct{}), time.NewTicker(200*time.Millisecond)
	go func() {
		for {
			select {
			case <-tick.C:
				m.Show(0, text)
			case <-done:
				return
			}
		}
	}()
	return sync.OnceFunc(func() {
		done <- struct{}{}
		tick.Stop()
		m.Clear()
	})
}

// showRun shows the progress of a run that began with this many connectors.
func (m *Meter) showRun(p checkpoint.Progress, before int64) {
	text := "sorting and indexing"
	if p.Stage == checkpoint.Mining {
		rate := float64(p.Found-before) / max(time.Since(m.started).Seconds(), 0.01)
		text = fmt.Sprintf("block %d/%d, %s, %s/s", p.Block, p.Saved.Blocks, Counted(p.Found, "connector"), abbreviated(rate))
	}
	if p.SecondsLeft > 0 {
		text = Outlook(p.Done, p.SecondsLeft) + ", " + text
	} else if p.Stage == checkpoint.Mining && m.Elapsed() >= logFirst {
		text = "time left unknown, " + text
	}
	m.Show(p.Done, text)
}
