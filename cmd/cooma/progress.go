package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/cooma/cooma/checkpoint"
)

// meter shows progress: as a bar on a terminal, and else as a line now and then.
type meter struct {
	out              io.Writer
	bar              *progressbar.ProgressBar
	started, printed time.Time
}

const (
	barSteps = 1000
	logEvery = 10 * time.Second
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
	m := &meter{out: out, started: time.Now(), printed: time.Now()}
	if width := terminalWidth(out); width > 0 && os.Getenv("TERM") != "dumb" {
		// One step is never taken: a full bar would take no more updates.
		m.bar = progressbar.NewOptions(barSteps+1,
			progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(min(max(width-70, 5), 30)),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionThrottle(80*time.Millisecond))
	}
	return m
}

func (m *meter) show(done float64, text string) {
	text += ", " + time.Since(m.started).Round(time.Second).String()
	if m.bar != nil {
		m.bar.Describe(text)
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

// showRun shows the progress of a run that began with this many connectors.
func (m *meter) showRun(p checkpoint.Progress, before int64) {
	if p.Stage == checkpoint.Merging {
		m.show(p.Merged, fmt.Sprintf("sorting and indexing, %.0f%% done", 100*p.Merged))
		return
	}
	rate := float64(p.Found-before) / max(time.Since(m.started).Seconds(), 0.01)
	m.show(float64(max(p.Block-1, 0))/float64(max(p.Saved.Blocks, 1)),
		fmt.Sprintf("block %d/%d, %s, %s/s", p.Block, p.Saved.Blocks, counted(p.Found, "connector"), abbreviated(rate)))
}

// outlook says how far a job has come.
func outlook(done, secondsLeft float64) string {
	return fmt.Sprintf("%.0f%% done, about %s left", math.Floor(100*done), roughTime(secondsLeft))
}

// roughTime writes an estimate of any length with about two digits.
func roughTime(seconds float64) string {
	const minute, hour, day, year = 60, 3600, 86400, 365.25 * 86400
	switch {
	case seconds < 2*minute:
		return rough(max(seconds, 0.1)) + " s"
	case seconds < 2*hour:
		return rough(seconds/minute) + " min"
	case seconds < 2*day:
		return rough(seconds/hour) + " h"
	case seconds < 2*year:
		return rough(seconds/day) + " days"
	}
	return rough(seconds/year) + " years"
}

// rough writes an estimate with two digits.
func rough(x float64) string {
	text := strconv.FormatFloat(x, 'e', 1, 64)
	if x >= 1e12 {
		return strings.Replace(text, "e+", "e", 1)
	}
	x, _ = strconv.ParseFloat(text, 64)
	return humanize.Commaf(x)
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
