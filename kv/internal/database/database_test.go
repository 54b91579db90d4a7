package database

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
	"github.com/klauspost/compress/zstd"

	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/index"
)

func created(t *testing.T, files vfs.FS) *DB {
	d, err := Claim(disk.With(t.Context(), files), work.Target{Dir: "/store", Create: true})
	if err == nil {
		err = d.Create(Summary{Format: CurrentFormat})
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = d.Close() })
	return d
}

func set(t *testing.T, d *DB, key, value []byte) {
	if err := d.Pebble.Set(key, value, pebble.NoSync); err != nil {
		t.Fatal(err)
	}
}

type byteCounter int

func (c *byteCounter) Write(p []byte) (int, error) { *c += byteCounter(len(p)); return len(p), nil }

func TestAnInstanceOfFormat1OverAGibibyteIsUnpacked(t *testing.T) {
	const blockBytes, size = 128 << 10, 1<<30 + 128<<10
	frame, err := (&zstd.Header{HasFCS: true, FrameContentSize: size, WindowSize: 4 << 20}).AppendTo(nil)
	if err != nil {
		t.Fatal(err)
	}
	for left := size - blockBytes; left >= 0; left -= blockBytes {
		// A block that repeats one byte: its size, its type, whether it is the last, and the byte.
		frame = append(frame, byte(2+1-min(left, 1)), 0, blockBytes>>13, 'x')
	}
	d := created(t, vfs.NewMem())
	for number, chunk := range slices.Collect(slices.Chunk(frame, 5000)) {
		set(t, d, numberedKey(SpaceInstance, uint32(number)), chunk)
	}
	var written byteCounter
	expected := 0
	if err := d.unpack(&written, func(bytes int) { expected = bytes }); err != nil || written != size || expected != size {
		t.Fatal(written, expected, err)
	}
}

func TestWiderTermsStandInForVertices(t *testing.T) {
	d := created(t, vfs.NewMem())
	d.State.Vertices, d.State.Items, d.State.BitmapsFrom = 2000, 48, 125
	set(t, d, IndexKey(0, index.Bucket(5)), []byte{5, 1, 1})
	set(t, d, IndexKey(0, index.Bucket(2000)), []byte{0xd0, 7, 1, 2})    // the first item
	set(t, d, IndexKey(0, index.Bucket(2048)), []byte{0, 1, 0, 2, 1, 2}) // any vertex, and the second region
	for term, want := range map[uint32][]bool{5: {true, true, false}, 300: {true, false, true}, 1999: {true, false, false}, 2000: {false, false, true}} {
		if got, err := d.PagesWith(0, 3, [][]uint32{{term}}); err != nil || !slices.Equal(got, want) {
			t.Errorf("term %d: %v, %v", term, got, err)
		}
	}
}

func TestCreationSyncsLittleAndIsDurable(t *testing.T) {
	files, syncs := vfs.NewCrashableMem(), 0
	created(t, errorfs.Wrap(files, errorfs.InjectorFunc(func(op errorfs.Op) error {
		if op.Kind == errorfs.OpFileSync {
			syncs++
		}
		return nil
	})))
	db, err := pebble.Open("/store", &pebble.Options{FS: files.CrashClone(vfs.CrashCloneCfg{}), ReadOnly: true})
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	if db.FormatMajorVersion() != pebbleFormat || syncs > 12 {
		t.Fatal(db.FormatMajorVersion(), syncs)
	}
}

func TestATableThatGaveUpItsDescriptorIsReadAgainUnlessItChanged(t *testing.T) {
	below := &files{FS: vfs.NewMem()}
	write := func(text string) {
		if err := disk.Replace(below, "/1.sst", "/temp", []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
	crowdOut := func() {
		for range 2 * DescriptorShare() {
			other, _ := below.OpenDir("/")
			defer other.Close()
		}
	}
	write("first")
	table, err := below.Open("/1.sst")
	if err != nil {
		t.Fatal(err)
	}
	defer table.Close()
	crowdOut()
	if text, err := io.ReadAll(table); string(text) != "first" || err != nil {
		t.Fatal(text, err)
	}
	crowdOut()
	write("another")
	if _, err := table.ReadAt(make([]byte, 1), 0); err == nil || !strings.Contains(err.Error(), "changed") {
		t.Fatal(err)
	}
}

func TestANewerFormatIsRefused(t *testing.T) {
	files := vfs.NewMem()
	if err := writeMarker(files, "/", Summary{Format: CurrentFormat + 1}); err != nil {
		t.Fatal(err)
	}
	if _, err := readMarker(files, "/"); !errors.Is(err, ErrNotStore) || !strings.Contains(err.Error(), "newer") {
		t.Fatal(err)
	}
}
