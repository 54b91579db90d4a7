// Package work is the vocabulary that the miners, the store and the run that
// drives them have in common. It is internal so that none of it is promised.
package work

import "errors"

// Spec is everything but the instance that decides what a store holds.
type Spec struct {
	Algorithm string `json:"algorithm"`
	MinSize   int    `json:"min_size"`
	MinItems  int    `json:"min_items"`
	Shard     int    `json:"shard"`
	Shards    int    `json:"shards"`

	MinDegree int `json:"min_degree,omitempty"`
	MaxSize   int `json:"max_size,omitempty"` // 0 for no bound
	// WithVertices and WithItems are names of the instance, distinct and in its order.
	WithVertices []string `json:"with_vertices,omitempty"`
	WithItems    []string `json:"with_items,omitempty"`
	// Connected is the connectivity rule, or "". The miners never read it: see [Filter].
	Connected string `json:"connected,omitempty"`

	// ItemsAbsent is the instance's own mark, which changes no connector but what they all mean.
	ItemsAbsent bool `json:"items_absent,omitempty"`
}

// The values of Spec.Algorithm.
const (
	ExtCOOMA = "extcooma"
	COOMA    = "cooma"
	COPINE   = "copine"
	Grow     = "grow"
)

// Owns reports whether the nth of a series of small jobs falls to this shard.
func (s Spec) Owns(n int) bool { return s.Shards <= 1 || n%s.Shards == s.Shard }

// Task is a part of the search that waits in the queue. Only the miner that
// pushed it can read its Data.
type Task struct {
	Block uint32 // the one that is not done until this task is
	Data  []byte
}

// ErrTask reports a task whose Data its miner cannot read.
var ErrTask = errors.New("a queued task is malformed")

// Signal is what a run wants of a busy worker.
type Signal int

// The signals. After Stop a worker pushes all that it has left, and returns.
const (
	Continue Signal = iota
	Share           // another worker is idle
	Stop
)

// Host is the run as one worker sees it.
type Host interface {
	// Emit reports a connector. Its vertices ascend, and are not retained.
	Emit(vertices []uint32, edges, items int)
	Push(Task)
	// Poll is cheap. Workers call it often, but only after making progress,
	// and say about how many small steps of work that was.
	Poll(steps int) Signal
}

// Filter stands between a search and the store. It emits the wanted parts of one connector, which may be none.
// Vertices ascend and are not retained. A filter is for one goroutine.
type Filter func(vertices []uint32, edges, items int, emit func(vertices []uint32, edges, items int))

// Miner is a search that starts from numbered roots, whose blocks ascend from 1
// to at most Blocks. Running every root, and every task that this pushes, in any
// order and on any workers, emits each connector exactly once.
type Miner interface {
	Blocks() int
	BaseConnectors() int
	Roots() int
	RootBlock(root int) uint32
	// Batch says how many roots from this one on are in its block, and are together little work.
	Batch(root int) int
	// Load is the number of vertices in the roots before this one, which may be Roots itself.
	Load(root int) int
	// Fingerprint differs between two miners whose roots or tasks mean different things.
	Fingerprint() uint64
	NewWorker(Host) Worker
}

// Planner is a Miner whose shards all begin by making the same plan, which can instead be made once and stored.
type Planner interface {
	// Plan returns the part of each shard.
	Plan() [][]byte
	// UsePlan gives the miner its own part, before any root is run. It fails with ErrTask.
	UsePlan(part []byte) error
}

// Worker is the state of one goroutine of a Miner.
type Worker interface {
	Root(root int)
	Run(Task) error
}
