package checkpoint_test

import (
	"context"
	"errors"
	"reflect"
	"sync"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// before calls do ahead of each operation on the files.
func before(files vfs.FS, do func(errorfs.Op)) context.Context {
	return tinyOn(errorfs.Wrap(files, errorfs.InjectorFunc(func(op errorfs.Op) error { do(op); return nil })))
}

// expectWhole closes a reader, which must hold just the connectors that its checkpoint counts.
func expectWhole(t *testing.T, reader *kv.Store, all []kv.Connector) {
	t.Helper()
	rows, err := oracle.Collect(reader.Query(t.Context(), kv.Filter{}))
	if err := errors.Join(err, reader.Verify(t.Context(), nil), reader.Close()); err != nil {
		t.Fatal(err)
	}
	if info := reader.Info(); int64(len(rows)) != info.Connectors || info.Complete && !reflect.DeepEqual(rows, all) {
		t.Fatalf("%d connectors in %+v", len(rows), info)
	}
}

func TestAReaderThatOpensAtAnyWriteKeepsItsCheckpoint(t *testing.T) {
	for name, s := range scenarios() {
		var mu sync.Mutex
		files, readers := vfs.NewMem(), map[uint64]*kv.Store{}
		s.prepare(tinyOn(files), t)
		_, err := s.do(before(files, func(op errorfs.Op) {
			if !changesDisk(op) || op.Kind == errorfs.OpFileWrite {
				return
			}
			mu.Lock()
			defer mu.Unlock()
			switch reader, err := kv.Open(tinyOn(files), dir); {
			case err != nil && (len(readers) > 0 || !errors.Is(err, kv.ErrNotStore)):
				t.Errorf("%s, before %v: %v", name, op, err)
			case err != nil:
			case name == "overwrite" && reader.Info().Vertices == replacedVertices:
				_ = reader.Close() // TestAReaderOfAReplacedStore is about these
			case readers[reader.Info().Checkpoint] == nil:
				readers[reader.Info().Checkpoint] = reader
			default:
				_ = reader.Close()
			}
		}), nil)
		if err != nil || len(readers) < 3 {
			t.Fatalf("%s: %v, with %d checkpoints seen", name, err, len(readers))
		}
		for _, reader := range readers {
			expectWhole(t, reader, s.want)
		}
	}
}

func TestARunMayOvertakeAReaderAtAnyStepOfItsOpening(t *testing.T) {
	s, stopped := scenarios()["resume"], vfs.NewCrashableMem()
	s.prepare(tinyOn(stopped), t)
	sawEnd := map[bool]int{}
	for step, reached := 0, true; reached; step++ {
		files, left, taken := stopped.CrashClone(vfs.CrashCloneCfg{}), step, false
		reader, err := kv.Open(before(files, func(op errorfs.Op) {
			// Pebble begins by opening the folder. From then on, files are opened under a lock that the run needs.
			if taken = taken || op.Kind == errorfs.OpOpenDir; taken || op.Kind != errorfs.OpList && op.Kind != errorfs.OpOpen {
				return
			}
			if left--; left == -1 {
				if _, err := s.do(tinyOn(files), nil); err != nil {
					t.Error(err)
				}
			}
		}), dir)
		if err != nil {
			t.Fatalf("step %d: %v", step, err)
		}
		reached = left < 0
		sawEnd[reader.Info().Complete]++
		expectWhole(t, reader, s.want)
	}
	if sawEnd[true] < 3 || sawEnd[false] == 0 {
		t.Errorf("readers of the finished store, and of the stopped one: %v", sawEnd)
	}
}
