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

// rung returns the flag in which a forecast differs from the first, and its value.
func rung(f, first checkpoint.Forecast) (flag string, value int) {
	switch {
	case f.MinItems != first.MinItems:
		return "--min-items", f.MinItems
	case f.MaxSize != first.MaxSize:
		return "--max-size", f.MaxSize
	}
	return "--min-size", f.MinSize
}

// WriteForecasts writes a table for each flag that the ladder varies, with a row for each value.
func WriteForecasts(w io.Writer, ladder []checkpoint.Forecast) error {
	ranged := func(r checkpoint.Range, text func(float64) string) string {
		return fmt.Sprintf("%s (%s to %s)", text(r.Expected), text(r.Low), text(r.High))
	}
	table, heading := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0), ""
	for _, f := range ladder {
		flag, value := rung(f, ladder[0])
		if flag != heading {
			if heading != "" {
				fmt.Fprintln(table)
			}
			heading = flag
			fmt.Fprintf(table, "%s\tCONNECTORS\tSTORE\tMEMORY\tTIME (%s)\n", flag, f.Algorithm)
		}
		connectors := ranged(f.Connectors, roughCount)
		if f.Exact {
			connectors = humanize.Commaf(f.Connectors.Expected) + " (counted)"
		}
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\t%s\n", value, connectors, ranged(f.Bytes, roughBytes), roughBytes(f.Memory.Expected), ranged(f.Seconds, roughTime))
	}
	return table.Flush()
}

type forecastJSON struct {
	MinSize         int                  `json:"min_size"`
	Exact           bool                 `json:"exact"`
	Connectors      float64              `json:"connectors"`
	ConnectorsRange [2]float64           `json:"connectors_range"`
	Bytes           float64              `json:"bytes"`
	BytesRange      [2]float64           `json:"bytes_range"`
	Seconds         float64              `json:"seconds"`
	SecondsRange    [2]float64           `json:"seconds_range"`
	Memory          float64              `json:"memory"`
	MemoryRange     [2]float64           `json:"memory_range"`
	MinItems        int                  `json:"min_items"`
	MaxSize         int                  `json:"max_size,omitzero"`
	Algorithm       checkpoint.Algorithm `json:"algorithm"`
	Ladder          []forecastJSON       `json:"ladder,omitzero"`
	Narrower        []forecastJSON       `json:"narrower,omitzero"`
}

// WriteForecastJSON writes the first forecast, with the larger least sizes as its ladder and the rest apart.
func WriteForecastJSON(w io.Writer, ladder []checkpoint.Forecast) error {
	rounded := func(r checkpoint.Range, parts float64) (float64, [2]float64) {
		return math.Round(r.Expected*parts) / parts, [2]float64{math.Floor(r.Low*parts) / parts, math.Ceil(r.High*parts) / parts}
	}
	rows := make([]forecastJSON, len(ladder))
	for i, f := range ladder {
		row := &rows[i]
		row.MinSize, row.Exact, row.MinItems, row.MaxSize, row.Algorithm = f.MinSize, f.Exact, f.MinItems, f.MaxSize, f.Algorithm
		row.Connectors, row.ConnectorsRange = rounded(f.Connectors, 1)
		row.Bytes, row.BytesRange = rounded(f.Bytes, 1)
		row.Memory, row.MemoryRange = rounded(f.Memory, 1)
		row.Seconds, row.SecondsRange = rounded(f.Seconds, 100)
	}
	rows[0].Ladder = []forecastJSON{}
	for i, row := range rows[1:] {
		if flag, _ := rung(ladder[i+1], ladder[0]); flag == "--min-size" {
			rows[0].Ladder = append(rows[0].Ladder, row)
		} else {
			rows[0].Narrower = append(rows[0].Narrower, row)
		}
	}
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
	advice := "Try --min-items, --max-size, --min-degree or --with-vertex"
	if fits > 0 {
		f := ladder[fits]
		advice = fmt.Sprintf("--min-size %d would fit, with about %s connectors in %s. So may --min-items, --max-size, --min-degree or --with-vertex",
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
