package oracle

import (
	"os"

	"github.com/cooma/cooma/internal/tuning"
)

// Tiny returns settings under which a small instance makes queued tasks, many
// runs, pages, segments and merges, and a checkpoint after every block.
func Tiny() tuning.Settings {
	return tuning.Settings{
		WordWidth: 4, MatrixWidth: 7, PathWords: 300, Workers: 2, DenseBases: 5, HubDegree: 4, Quantum: 2,
		PieceBytes: 12, WideSize: 4, ShardFanIn: 2,
		PageBytes: 40, SegmentPages: 3, BufferBytes: 900, StepBytes: 200, FanIn: 4,
	}
}

// Stride is the step of the tests that try each write, operation or byte in turn. They try every fourth,
// which keeps go test short, unless COOMA_EXHAUSTIVE is set, as it is in CI.
func Stride() int {
	if os.Getenv("COOMA_EXHAUSTIVE") != "" {
		return 1
	}
	return 4
}
