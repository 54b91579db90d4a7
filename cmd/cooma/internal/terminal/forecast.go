package terminal

import (
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"text/tabwriter"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/dustin/go-humanize"

	"github.com/cooma/cooma/checkpoint"
)

// WriteForecasts writes a table with a row for each least size.
func WriteForecasts(w io.Writer, ladder []checkpoint.Forecast) error {
	ranged := func(r checkpoint.Range, text func(float64) string) string {
		return fmt.Sprintf("%s (%s to %s)", text(r.Expected), text(r.Low), text(r.High))
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "--min-size\tCONNECTORS\tSTORE\tTIME")
	for _, f := range ladder {
		connectors := ranged(f.Connectors, roughCount)
		if f.Exact {
			connectors = humanize.Commaf(f.Connectors.Expected) + " (counted)"
		}
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\n", f.MinSize, connectors, ranged(f.Bytes, roughBytes), ranged(f.Seconds, roughTime))
	}
	return table.Flush()
}

type forecastJSON struct {
	MinSize         int            `json:"min_size"`
	Exact           bool           `json:"exact"`
	Connectors      float64        `json:"connectors"`
	ConnectorsRange [2]float64     `json:"connectors_range"`
	Bytes           float64        `json:"bytes"`
	BytesRange      [2]float64     `json:"bytes_range"`
	Seconds         float64        `json:"seconds"`
	SecondsRange    [2]float64     `json:"seconds_range"`
	Ladder          []forecastJSON `json:"ladder,omitzero"`
}

// WriteForecastJSON writes the first forecast, with the others as its ladder.
func WriteForecastJSON(w io.Writer, ladder []checkpoint.Forecast) error {
	rounded := func(r checkpoint.Range, parts float64) (float64, [2]float64) {
		return math.Round(r.Expected*parts) / parts, [2]float64{math.Floor(r.Low*parts) / parts, math.Ceil(r.High*parts) / parts}
	}
	rows := make([]forecastJSON, len(ladder))
	for i, f := range ladder {
		row := &rows[i]
		row.MinSize, row.Exact = f.MinSize, f.Exact
		row.Connectors, row.ConnectorsRange = rounded(f.Connectors, 1)
		row.Bytes, row.BytesRange = rounded(f.Bytes, 1)
		row.Seconds, row.SecondsRange = rounded(f.Seconds, 100)
	}
	rows[0].Ladder = rows[1:]
	return json.NewEncoder(w).Encode(rows[0])
}

// peakOverStore is the disk that a run needs, over the size of its finished store.
const peakOverStore = 2

// diskWarning returns "" if the first forecast fits in the room, which includes what the store has taken so far.
func diskWarning(ladder []checkpoint.Forecast, room float64) string {
	fits := slices.IndexFunc(ladder, func(f checkpoint.Forecast) bool { return peakOverStore*f.Bytes.High <= room })
	if peakOverStore*ladder[0].Bytes.Expected <= room {
		return ""
	}
	advice := "Try --min-items, --min-degree or --with-vertex"
	if fits > 0 {
		f := ladder[fits]
		advice = fmt.Sprintf("--min-size %d would fit, with about %s connectors in %s. So may --min-items, --min-degree or --with-vertex",
			f.MinSize, roughCount(f.Connectors.Expected), roughBytes(f.Bytes.Expected))
	}
	return fmt.Sprintf("warning: this run is expected to find about %s connectors and to need %s of disk, and has %s. %s; cooma estimate compares them.",
		roughCount(ladder[0].Connectors.Expected), roughBytes(peakOverStore*ladder[0].Bytes.Expected), roughBytes(room), advice)
}

// roomFor returns the free bytes of a folder's disk and those of the files in it.
func roomFor(dir string) (float64, error) {
	usage, err := vfs.Default.GetDiskUsage(dir)
	room := float64(usage.AvailBytes)
	_ = filepath.Walk(dir, func(_ string, file fs.FileInfo, err error) error {
		if err == nil { // a run removes files as it goes
			room += float64(file.Size())
		}
		return nil
	})
	return room, err
}
