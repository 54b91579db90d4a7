package terminal

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
)

// Outlook says how far a job has come.
func Outlook(done, secondsLeft float64) string {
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

func roughCount(x float64) string { return rough(math.Round(x)) }

func roughBytes(bytes float64) string {
	for _, unit := range []string{"B", "KiB", "MiB", "GiB", "TiB", "PiB"} {
		if bytes < 995 {
			return rough(bytes) + " " + unit
		}
		bytes /= 1024
	}
	return rough(bytes) + " EiB"
}

func abbreviated(x float64) string {
	value, prefix := humanize.ComputeSI(max(x, 1))
	return fmt.Sprintf("%.1f%s", value, prefix)
}

// Counted writes a number with a noun whose plural takes an s.
func Counted[N int | int64](n N, noun string) string { return english.Plural(int(n), noun, noun+"s") }

// Count writes a number, without commas, and a noun whose plural is given.
func Count(n int, one, many string) string {
	return strconv.Itoa(n) + " " + english.PluralWord(n, one, many)
}
