package checkpoint

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"runtime"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/memory"
	"github.com/cooma/cooma/internal/natural"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv"
)

// Algorithm names a way to mine. All give the same connectors.
type Algorithm string

// The algorithms. docs/algorithms.md compares them.
const (
	ExtCOOMA Algorithm = work.ExtCOOMA
	COOMA    Algorithm = work.COOMA
	COPINE   Algorithm = work.COPINE
	Grow     Algorithm = work.Grow
	// Auto is ExtCOOMA, or Grow where MinItems or MaxSize make that shorter. The choice
	// rests on samples of both, and depends only on the instance and on what is to be mined.
	Auto Algorithm = "auto"
)

// Connectivity is a rule for the subgraph that a connector's vertices induce. Under one, a connector is a set of
// vertices that obeys it, and lies in no larger such set with the same shared items.
// The empty rule is plain connectivity.
type Connectivity string

// The rules. docs/connectivity.md says which answers which question.
const (
	Strong    Connectivity = "strong"   // each vertex has a directed path to each other; needs a directed graph
	TwoEdge   Connectivity = "2-edge"   // it stays connected without any one edge
	TwoVertex Connectivity = "2-vertex" // it stays connected without any one vertex
)

// Options say what to mine.
type Options struct {
	MinSize int // the fewest vertices in a connector
	// MinItems is the fewest items that a connector shares. It is usually 1:
	// 0 adds the components of the graph that share nothing.
	MinItems int
	// Algorithm is best set to [Auto], as the command does. Empty means ExtCOOMA, which can take ten times as long
	// under MaxSize or a large MinItems. A store that exists keeps its own.
	Algorithm Algorithm
	// Shard and Shards select one of several disjoint shares, counted from 0. See [Merge].
	Shard, Shards int
	RunOptions

	// MinDegree asks for connectors in which every vertex has this many neighbours, and which no larger
	// such set with the same shared items contains. COPINE and Grow cannot find these.
	MinDegree int
	// MaxSize, WithVertices and WithItems keep just the connectors that the
	// fields MaxSize, Vertices and Items of a [kv.Filter] would select.
	MaxSize                 int
	WithVertices, WithItems []string
	// Connected asks for connectors that obey a stricter rule than being connected. It excludes MinDegree.
	Connected Connectivity

	// Overwrite lets [Mine] replace a store of another job. The same job is resumed, as it is without this.
	Overwrite bool
	// From names the store that the graph was read from, if any. A new store takes its labels, matched
	// by name, and a shard takes its part of the plan that [PlanShards] left there for the same job.
	From string
	// Input says where the instance came from. A new store keeps it as [kv.Info.Input].
	Input []string
}

// RunOptions govern one run. They may differ between the runs on a store, and
// each has a default or no effect when zero.
type RunOptions struct {
	Workers int // GOMAXPROCS by default; beyond ten, at most one for each 4 MiB of Memory
	// Memory is the bytes to size buffers and tables for, 1 GiB by default. The
	// instance itself must fit in memory whatever this says.
	Memory          int64
	TimeLimit       time.Duration // stop after this long
	MaxConnectors   int64         // stop soon after this run has found this many
	CheckpointEvery time.Duration // the longest time between checkpoints, 30 s by default
	// Progress is called once with Preparing, and then several times a second. Calls do not overlap.
	Progress func(Progress)
}

// Stage is a part of a run.
type Stage string

// The stages, in order.
const (
	Preparing Stage = "preparing" // reducing the instance and covering its base connectors
	Mining    Stage = "mining"
	Merging   Stage = "merging" // sorting and indexing what was found
)

// Progress is a view of a run.
type Progress struct {
	Stage  Stage
	Saved  kv.Info // as of the last checkpoint; zero while a new store is prepared
	Block  int     // the first that is not done
	Found  int64   // connectors, saved or not, by this run and earlier ones
	Merged float64 // the fraction of the Merging stage that is done

	// Done is the fraction of the whole job that is done, and SecondsLeft the time that the
	// rest will take. Both are estimates, and zero while they are unknown, as in a search's first seconds.
	Done, SecondsLeft float64
	// Forecasts are those that [Estimate] gives for a series of least sizes, though rougher.
	// They are nil until the run has sampled its search.
	Forecasts []Forecast
}

var (
	// ErrLimit means that a run stopped at TimeLimit or MaxConnectors, and can be resumed.
	ErrLimit = errors.New("stopped at a limit")
	// ErrOptions means that the options make no sense.
	ErrOptions = errors.New("bad options")
)

const (
	maxWorkers = 4096
	maxShards  = 1 << 16
	// workerBytes is what a worker takes with the least buffer, while it writes that out.
	workerBytes = 4 << 20
)

func badOptions(format string, args ...any) error {
	return diagnostic.Errorf("bad-options", "%w: %s", ErrOptions, diagnostic.Textf(format, args...))
}

func notNegative(values map[diagnostic.Option]int64) error {
	for _, option := range slices.Sorted(maps.Keys(values)) {
		if values[option] < 0 {
			return badOptions("%s cannot be negative", option)
		}
	}
	return nil
}

// check finds the faults that need no graph to show.
func (o Options) check() error {
	type option = diagnostic.Option
	const minDegree, connected = option("min-degree"), option("connected")
	const minSize, maxSize = option("min-size"), option("max-size")
	if err := notNegative(map[option]int64{
		minSize: int64(o.MinSize), maxSize: int64(o.MaxSize),
		"min-items": int64(o.MinItems), minDegree: int64(o.MinDegree),
	}); err != nil {
		return err
	}
	switch shards := cmp.Or(o.Shards, 1); {
	case !slices.Contains([]Algorithm{"", ExtCOOMA, COOMA, COPINE, Grow, Auto}, o.Algorithm):
		return badOptions("there is no algorithm %q for %s; choose auto, extcooma, grow, cooma or copine",
			o.Algorithm, option("algorithm"))
	case !slices.Contains([]Connectivity{"", Strong, TwoEdge, TwoVertex}, o.Connected):
		return badOptions("there is no rule %q for %s; choose strong, 2-edge or 2-vertex", o.Connected, connected)
	case o.MaxSize > 0 && o.MaxSize < o.MinSize:
		return badOptions("%s is below %s", maxSize.With(o.MaxSize), minSize.With(o.MinSize))
	case o.MinDegree > math.MaxInt32:
		return badOptions("%s asks for more neighbours than a vertex can have", minDegree.With(o.MinDegree))
	case o.MinDegree > 0 && o.Connected != "":
		return badOptions("%s and %s are two different rules for a connector; choose one", minDegree, connected)
	case o.MinDegree > 0 && (o.Algorithm == COPINE || o.Algorithm == Grow):
		return badOptions("%s cannot mine with %s; choose extcooma or cooma", o.Algorithm, minDegree)
	case o.Shard < 0 || o.Shard >= shards || shards > maxShards:
		return badOptions("there is no shard %d/%d; shards count from 0, and there are at most %d",
			o.Shard, o.Shards, maxShards)
	}
	return nil
}

// spec checks the options, and their names against g.
func (o Options) spec(g *graph.Graph) (spec work.Spec, err error) {
	if err := o.check(); err != nil {
		return spec, err
	}
	if o.Connected == Strong && flat.Of(g).Arcs == nil && g.NumEdges() > 0 {
		return spec, badOptions("%s needs a directed graph, and this one was made without direction",
			diagnostic.Option("connected").With(Strong))
	}
	spec = work.Spec{
		Algorithm: string(cmp.Or(o.Algorithm, ExtCOOMA)), Connected: string(o.Connected),
		MinSize: max(o.MinSize, 1), MinItems: o.MinItems, MinDegree: o.MinDegree, MaxSize: o.MaxSize,
		Shard: o.Shard, Shards: cmp.Or(o.Shards, 1), ItemsAbsent: flat.Of(g).ItemsAbsent,
	}
	// Growth is shorter only where a threshold prunes it. Under a rule, MaxSize does not.
	prunes := o.MinItems > 1 || (o.MaxSize > 0 && o.Connected == "")
	if o.Algorithm == Auto && (o.MinDegree > 0 || !prunes) {
		spec.Algorithm = work.ExtCOOMA
	}
	vertices := natural.Names{Count: g.NumVertices(), Name: g.VertexName}
	if spec.WithVertices, err = inOrder("vertex", o.WithVertices, g.Vertex, vertices); err != nil {
		return spec, err
	}
	spec.WithItems, err = inOrder("item", o.WithItems, g.Item, natural.Names{Count: g.NumItems(), Name: g.ItemName})
	return spec, err
}

// inOrder returns names as the graph has them, distinct and in its order.
func inOrder(kind string, names []string, find func(string) (uint32, bool),
	all natural.Names) (known []string, err error) {
	for _, wanted := range names {
		id, ok := find(wanted)
		if !ok {
			return nil, badOptions("the graph has no %s %q%s", kind, wanted, all.Suggest(wanted, nil))
		}
		if !utf8.ValidString(wanted) {
			return nil, badOptions("a store cannot record the %s %q, which is not UTF-8", kind, wanted)
		}
		known = append(known, strings.Clone(all.Name(id))) // or it would keep all the names alive
	}
	slices.SortFunc(known, natural.Compare)
	return slices.Compact(known), nil
}

func (o RunOptions) withDefaults() (RunOptions, error) {
	if err := notNegative(map[diagnostic.Option]int64{
		"workers": int64(o.Workers), "memory": o.Memory, "max-connectors": o.MaxConnectors,
		"time-limit": int64(o.TimeLimit), "checkpoint-every": int64(o.CheckpointEvery),
	}); err != nil {
		return o, err
	}
	if o.Workers > maxWorkers {
		return o, badOptions("%s can be at most %d", diagnostic.Option("workers"), maxWorkers)
	}
	o.Memory = min(cmp.Or(o.Memory, 1<<30), memory.Available())
	o.Workers = int(min(int64(cmp.Or(o.Workers, runtime.GOMAXPROCS(0))), max(o.usable()/workerBytes, 10)))
	o.CheckpointEvery = cmp.Or(o.CheckpointEvery, 30*time.Second)
	if o.Progress == nil {
		o.Progress = func(Progress) {}
	}
	return o, nil
}

// usable is Memory without what any process takes.
func (o RunOptions) usable() int64 { return max(o.Memory-40<<20, o.Memory/4) }

// The shares of Memory. The rest is for the instance and the garbage collector.
func (o RunOptions) bufferBytes() int { return int(max(o.usable()/4/int64(o.Workers), 256<<10)) }
func (o RunOptions) fanIn() int       { return int(max(o.usable()/(256<<10), 32)) }
func (o RunOptions) tableBytes() int  { return int(o.Memory / 4) }
func (o RunOptions) taskBytes() int   { return int(max(o.Memory/32, 1<<20)) }
