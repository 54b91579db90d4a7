package terminal

import (
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/diagnostic"
)

// peakDiskFactor is the disk space that a run needs, over the size of its finished store.
const peakDiskFactor = 2

// checkDisk warns, once, if the run is not expected to fit on its disk.
func (r *Run) checkDisk(forecasts []checkpoint.Forecast) {
	if r.Warnings != nil || forecasts == nil || slices.Equal(forecasts, r.checked) {
		return
	}
	r.checked = forecasts
	space, err := spaceFor(r.dir)
	if warning := diskShortage(forecasts, space); warning != nil && err == nil {
		r.Warnings = append(r.Warnings, warning)
		r.Meter.Clear()
		Tell(r.cmd, warning)
	}
}

// diskShortage returns nil if the first forecast fits in the space. The others are for greater least sizes.
func diskShortage(forecasts []checkpoint.Forecast, space float64) *diagnostic.Diagnostic {
	needed := peakDiskFactor * forecasts[0].Bytes.Expected
	if needed <= space {
		return nil
	}
	type option = diagnostic.Option
	others := diagnostic.Textf("%s, %s, %s or %s", minItems, option("max-size"),
		option("min-degree"), option("with-vertex"))
	advice := diagnostic.Textf("Try %s", others)
	fits := func(f checkpoint.Forecast) bool { return peakDiskFactor*f.Bytes.High <= space }
	if first := slices.IndexFunc(forecasts, fits); first > 0 {
		f := forecasts[first]
		advice = diagnostic.Textf("%s would fit, with about %s connectors in %s. So may %s",
			minSize.With(f.MinSize), roughCount(f.Connectors.Expected), roughBytes(f.Bytes.Expected), others)
	}
	return diagnostic.Warningf("disk-too-small",
		"this run is expected to find about %s connectors and to need %s of disk, and has %s. "+
			"%s; cooma estimate compares them.",
		roughCount(forecasts[0].Connectors.Expected), roughBytes(needed), roughBytes(space), advice)
}

// spaceFor returns the free bytes of a folder's disk, plus those that the folder has taken already.
func spaceFor(dir string) (float64, error) {
	usage, err := vfs.Default.GetDiskUsage(dir)
	space := float64(usage.AvailBytes)
	_ = filepath.Walk(dir, func(_ string, file fs.FileInfo, err error) error {
		if err == nil { // a run removes files as it goes
			space += float64(file.Size())
		}
		return nil
	})
	return space, err
}
