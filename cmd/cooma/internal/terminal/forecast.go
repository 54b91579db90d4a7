package terminal

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"text/tabwriter"

	"github.com/dustin/go-humanize"

	"github.com/cooma/cooma/checkpoint"
)

// variedFlag returns the flag in which a forecast differs from the first, and its value.
func variedFlag(f, first checkpoint.Forecast) (flag string, value int) {
	switch {
	case f.MinItems != first.MinItems:
		return "--min-items", f.MinItems
	case f.MaxSize != first.MaxSize:
		return "--max-size", f.MaxSize
	}
	return "--min-size", f.MinSize
}

// WriteForecasts writes a table for each flag that the forecasts vary, with a row for each value.
func WriteForecasts(w io.Writer, forecasts []checkpoint.Forecast) error {
	ranged := func(r checkpoint.Range, text func(float64) string) string {
		return fmt.Sprintf("%s (%s to %s)", text(r.Expected), text(r.Low), text(r.High))
	}
	table, heading := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0), ""
	for _, f := range forecasts {
		flag, value := variedFlag(f, forecasts[0])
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
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\t%s\n", value, connectors, ranged(f.Bytes, roughBytes),
			roughBytes(f.Memory.Expected), ranged(f.Seconds, roughTime))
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
func WriteForecastJSON(w io.Writer, forecasts []checkpoint.Forecast) error {
	rounded := func(r checkpoint.Range, parts float64) (float64, [2]float64) {
		low, high := math.Floor(r.Low*parts)/parts, math.Ceil(r.High*parts)/parts
		return math.Round(r.Expected*parts) / parts, [2]float64{low, high}
	}
	rows := make([]forecastJSON, len(forecasts))
	for i, f := range forecasts {
		row := &rows[i]
		row.MinSize, row.MinItems, row.MaxSize = f.MinSize, f.MinItems, f.MaxSize
		row.Exact, row.Algorithm = f.Exact, f.Algorithm
		row.Connectors, row.ConnectorsRange = rounded(f.Connectors, 1)
		row.Bytes, row.BytesRange = rounded(f.Bytes, 1)
		row.Memory, row.MemoryRange = rounded(f.Memory, 1)
		row.Seconds, row.SecondsRange = rounded(f.Seconds, 100)
	}
	rows[0].Ladder = []forecastJSON{}
	for i, row := range rows[1:] {
		if flag, _ := variedFlag(forecasts[i+1], forecasts[0]); flag == "--min-size" {
			rows[0].Ladder = append(rows[0].Ladder, row)
		} else {
			rows[0].Narrower = append(rows[0].Narrower, row)
		}
	}
	return json.NewEncoder(w).Encode(rows[0])
}
