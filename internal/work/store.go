package work

import (
	"context"
	"time"

	"github.com/cooma/cooma/internal/flat"
)

// Store is a locked store that a run writes to. Info is its description, kv.Info.
type Store[Info any] interface {
	Exists() bool
	IsUnfinishedMerge() bool
	Info() Info
	Spec() Spec
	Cursor() Cursor
	Forecast() Forecast
	Graph() (*flat.Graph, error)

	// Create stores the instance, and input to say where it came from. It replaces a store that exists.
	Create(ctx context.Context, g *flat.Graph, spec Spec, input []string) error
	Expect(*flat.Graph, Spec) error
	Resume() error

	// These take something from other stores.
	AlgorithmOfOtherShards(ctx context.Context, from string, g *flat.Graph, spec Spec) string
	PlanIn(ctx context.Context, dir string, fingerprint uint64) (part []byte, found bool)
	TakeLabels(ctx context.Context, dir string) error

	NewBuffer(bytes int) Buffer
	Queue() (Queue, error)
	// Announce shows how many blocks there are, to those who ask before the first of them is committed.
	Announce(blocks int) error
	Commit(Checkpoint) error
	CompactRuns(context.Context, Pace) error
	Finish(context.Context, Pace) error
	Close() error
}

// Target names the store that a run writes to.
type Target struct {
	Dir       string
	Create    bool // make it if it is not there
	Overwrite bool // it may be replaced, even if it is finished or damaged
}

// Cursor is how far a search has come. With the queue, it is all that resuming needs.
type Cursor struct {
	Fingerprint uint64 `json:"fingerprint,string"` // of the miner; 0 before the first checkpoint
	NextRoot    int    `json:"next_root"`
	Mined       bool   `json:"mined"` // no root and no task is left
}

// Forecast is what a run expects of its whole job. It is zero until the run knows.
type Forecast struct {
	Connectors  float64 `json:"connectors"`
	Vertices    float64 `json:"vertices"` // summed over the connectors
	Done        float64 `json:"done"`     // the fraction of the job
	SecondsLeft float64 `json:"seconds_left"`
}

// Checkpoint is what a run adds to the connectors that it has flushed.
type Checkpoint struct {
	Cursor
	Forecast           Forecast
	Blocks, BlocksDone int
	Tasks              []Task   // pushed since the last checkpoint, and not yet taken
	Plan               [][]byte // of a Planner, for other shards to read; usually nil
}

// Pace governs a merge of sorted runs.
type Pace struct {
	Workers  int
	Every    time.Duration      // the longest time between checkpoints
	Overdue  func() error       // asked after each step; an error ends the merge at a checkpoint
	Progress func(done float64) // the fraction merged, after each step
	Forecast func() Forecast    // asked at each checkpoint, if not nil
}

// Buffer takes one worker's connectors. The next checkpoint holds those that were flushed.
type Buffer interface {
	Add(vertices []uint32, edges, items int) error
	// AddBits is Add for a set that has bit v%64 of word v/64 for each vertex v. It costs
	// its words, where Add costs its vertices.
	AddBits(words []uint64, edges, items int) error
	Flush() error
}

// Queue is the stored tasks, lowest block first. The next checkpoint drops those that were taken.
type Queue interface {
	Peek() (block uint32, ok bool)
	Take() (Task, error)
}
