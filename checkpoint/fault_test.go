package checkpoint_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// scenario is a job that must give the same answer however it is broken off and repeated.
type scenario struct {
	prepare func(context.Context, *testing.T)
	do      func(ctx context.Context, progress func(checkpoint.Progress)) (kv.Info, error)
	want    []kv.Connector
	inspect func(ctx context.Context, t *testing.T, saved int64) // if not nil, checks what a break has left
}

// Under oracle.Tiny these write many pieces of the instance, and keys of both forms.
func scenarios() map[string]scenario {
	g := oracle.Random(7, 16, 6, 0.3, 0.65)
	opts := checkpoint.Options{MinItems: 1, RunOptions: checkpoint.RunOptions{Workers: 2}}
	return map[string]scenario{
		"mine": mining(g, opts),
		"resume": {prepare: func(ctx context.Context, t *testing.T) {
			opts := opts
			opts.MaxConnectors = 25
			mustMine(ctx, t, dir, g, opts, checkpoint.ErrLimit)
		}, do: func(ctx context.Context, progress func(checkpoint.Progress)) (kv.Info, error) {
			return checkpoint.Resume(ctx, dir, checkpoint.RunOptions{Workers: 1, Progress: progress})
		}, want: answer(g, opts)},
		"overwrite": overwriting(0),
		"merge":     merging(g, 2),
		"gather":    merging(oracle.Random(7, 10, 5, 0.3, 0.65), oracle.Tiny().ShardFanIn+1),
	}
}

func mining(g *graph.Graph, opts checkpoint.Options) scenario {
	return scenario{prepare: func(context.Context, *testing.T) {}, do: func(ctx context.Context, progress func(checkpoint.Progress)) (kv.Info, error) {
		opts := opts
		opts.Progress = progress
		return checkpoint.Mine(ctx, dir, g, opts)
	}, want: answer(g, opts)}
}

func merging(g *graph.Graph, n int) scenario {
	var shards []string
	for k := range n {
		shards = append(shards, fmt.Sprint("/shards/", k))
	}
	return scenario{prepare: func(ctx context.Context, t *testing.T) {
		for k, shard := range shards {
			mustMine(ctx, t, shard, g, checkpoint.Options{MinItems: 1, Shard: k, Shards: n}, nil)
		}
	}, do: func(ctx context.Context, _ func(checkpoint.Progress)) (kv.Info, error) {
		return checkpoint.Merge(ctx, dir, shards, checkpoint.RunOptions{Workers: 2, CheckpointEvery: 1})
	}, want: answer(g, checkpoint.Options{MinItems: 1})}
}

func changesDisk(op errorfs.Op) bool {
	return op.Kind.ReadOrWrite() == errorfs.OpIsWrite && op.Kind != errorfs.OpFileClose && op.Kind != errorfs.OpFilePreallocate
}

// recovers checks that the files hold all that was reported as saved, and that repeating the job finishes it.
func (s scenario) recovers(t *testing.T, files vfs.FS, saved int64) {
	ctx := tinyOn(files)
	if s.inspect != nil {
		s.inspect(ctx, t, saved)
	}
	if _, err := kv.Stat(ctx, dir); saved > 0 || !errors.Is(err, kv.ErrNotStore) {
		if _, info := verified(ctx, t, dir); info.Connectors < saved {
			t.Fatalf("%d connectors were saved, and %d are left", saved, info.Connectors)
		}
	}
	if _, err := s.do(ctx, nil); err != nil {
		t.Fatal(err)
	}
	expectFinished(ctx, t, dir, s.want)
}

// lockedLinks keeps Link apart from CrashClone: together they deadlock a MemFS.
type lockedLinks struct {
	vfs.FS
	mu *sync.Mutex
}

func (l lockedLinks) Link(from, to string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.FS.Link(from, to)
}

func TestPowerLossAtEveryWrite(t *testing.T) {
	type crash struct {
		name  string
		files vfs.FS
		saved int64
	}
	all := scenarios()
	folding := oracle.Path(36, 3, func(v, item int) bool { return v >= 2*item && v < 36-item%2 })
	all["grow folded keys"] = mining(folding, checkpoint.Options{MinItems: 1, Algorithm: checkpoint.Grow})
	all["overwrite an unfinished store"] = overwriting(10)
	digraph, strong := randomDigraph(2, 10, 5, 0.3, 0.75), checkpoint.Options{MinItems: 1, Connected: checkpoint.Strong}
	directed := mining(digraph, strong)
	directed.want = answerUnderRule(digraph, strong)
	all["strong"] = directed
	for name, s := range all {
		var (
			mu      sync.Mutex
			crashes []crash
			saved   atomic.Int64
		)
		files, rng := vfs.NewCrashableMem(), rand.New(rand.NewPCG(1, 2))
		s.prepare(tinyOn(files), t)
		watched := errorfs.Wrap(lockedLinks{files, &mu}, errorfs.InjectorFunc(func(op errorfs.Op) error {
			mu.Lock()
			defer mu.Unlock()
			for _, kept := range []int{0, 50, 100} {
				if before := saved.Load(); changesDisk(op) && rng.IntN(oracle.Stride()) == 0 {
					clone := files.CrashClone(vfs.CrashCloneCfg{UnsyncedDataPercent: kept, RNG: rng})
					crashes = append(crashes, crash{fmt.Sprint(name, " ", op, " keeping ", kept), clone, before})
				}
			}
			return nil
		}))
		info, err := s.do(tinyOn(watched), func(p checkpoint.Progress) { saved.Store(p.Saved.Connectors) })
		if err != nil || len(crashes)*oracle.Stride() < 100 {
			t.Fatal(len(crashes), err)
		}
		for _, c := range append(crashes, crash{name + " after the end", files.CrashClone(vfs.CrashCloneCfg{}), info.Connectors}) {
			t.Run(c.name, func(t *testing.T) {
				t.Parallel()
				s.recovers(t, c.files, c.saved)
			})
		}
	}
}

func TestAFaultAtEveryOperation(t *testing.T) {
	for name, s := range scenarios() {
		for _, fault := range []syscall.Errno{syscall.ENOSPC, syscall.EIO} {
			t.Run(fmt.Sprint(name, " ", fault), func(t *testing.T) {
				t.Parallel()
				failures, prepared := 0, vfs.NewCrashableMem()
				s.prepare(tinyOn(prepared), t)
				for at, reached := int64(1), true; reached; at += int64(oracle.Stride()) {
					var failed bool
					files := prepared.CrashClone(vfs.CrashCloneCfg{})
					if reached, failed = s.withFault(t, files, at, fault); failed {
						failures++
					}
				}
				if failures*oracle.Stride() < 30 {
					t.Fatalf("only %d runs failed", failures)
				}
			})
		}
	}
}

// withFault fails the job at one operation. A full disk stays full, and an I/O error, which reads get too, passes.
func (s scenario) withFault(t *testing.T, files vfs.FS, at int64, fault syscall.Errno) (reached, failed bool) {
	var count atomic.Int64
	faulty := errorfs.Wrap(files, errorfs.InjectorFunc(func(op errorfs.Op) error {
		if !changesDisk(op) && (fault == syscall.ENOSPC || op.Kind != errorfs.OpFileReadAt) {
			return nil
		}
		if n := count.Add(1); n == at || (n > at && fault == syscall.ENOSPC) {
			return fault
		}
		return nil
	}))
	info, err := s.do(tinyOn(faulty), nil)
	if err != nil && (!strings.Contains(err.Error(), fault.Error()) || strings.Contains(err.Error(), "\n") || errors.Is(err, kv.ErrDamaged)) {
		t.Fatalf("operation %d: unclear error %q", at, err)
	}
	s.recovers(t, files, info.Connectors)
	return count.Load() >= at, err != nil
}
