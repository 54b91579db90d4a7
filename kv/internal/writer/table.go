package writer

import (
	"bufio"
	"cmp"
	"strconv"
	"sync"

	"github.com/cockroachdb/pebble/v2/sstable"
	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/pages"
)

const tempFolder = "tmp"

var tableBuffers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, 256<<10) }}

// table is a sorted table in the temporary folder, on its way to being ingested.
type table struct {
	*sstable.Writer
	path   string
	file   vfs.File
	buffer *bufio.Writer
}

func (w *Writer) newTable() (*table, error) {
	t := &table{path: w.Fuse.PathJoin(w.Dir, tempFolder, strconv.FormatUint(w.tables.Add(1), 10)+".sst")}
	var err error
	w.openTables <- struct{}{}
	if t.file, err = w.Fuse.Create(t.path, vfs.WriteCategoryUnspecified); err != nil {
		<-w.openTables
		return nil, err
	}
	// The disk takes a huge table while it is written, and not all at its end.
	t.file = vfs.NewSyncingFile(t.file, vfs.SyncingFileOptions{BytesPerSync: 32 << 20, NoSyncOnClose: true})
	t.buffer = tableBuffers.Get().(*bufio.Writer)
	t.buffer.Reset(t.file)
	t.Writer = sstable.NewWriter(unsynced{t.buffer}, database.TableOptions)
	return t, nil
}

// seal ends the table, given the outcome of filling it. Its sync goes on in the
// background, and the next commit waits for it.
func (w *Writer) seal(t *table, err error) error {
	err = cmp.Or(err, t.Close())
	tableBuffers.Put(t.buffer)
	t.Writer, t.buffer = nil, nil
	if err != nil {
		_ = t.file.Close()
		<-w.openTables
		return err
	}
	synced := make(chan struct{})
	w.mu.Lock()
	w.syncing = append(w.syncing, synced)
	w.mu.Unlock()
	go func() {
		defer close(synced)
		_ = w.Fuse.Blow(cmp.Or(t.file.Sync(), t.file.Close()))
		<-w.openTables
	}()
	return nil
}

func (w *Writer) awaitSyncs() error {
	w.mu.Lock()
	syncing := w.syncing
	w.syncing = nil
	w.mu.Unlock()
	for _, synced := range syncing {
		<-synced
	}
	return w.Fuse.Err()
}

// writeTable makes a table of what fill sets, and returns its path.
func (w *Writer) writeTable(fill func(*table) error) (string, error) {
	t, err := w.newTable()
	if err != nil {
		return "", err
	}
	return t.path, w.seal(t, fill(t))
}

// unsynced is where sstable writes. It leaves syncing and closing to seal.
type unsynced struct{ buffer *bufio.Writer }

func (u unsynced) Finish() error { return u.buffer.Flush() }
func (u unsynced) Abort()        {}

func (u unsynced) Write(p []byte) error {
	_, err := u.buffer.Write(p)
	return err
}

// pageTable writes ascending records to a table as pages under one prefix.
type pageTable struct {
	pages.Writer
	bytes  int64
	key    []byte // of the latest page
	onPage func(key []byte) error
}

func newPageTable(t *table, prefix []byte, pageBytes int) *pageTable {
	p, serial := new(pageTable), uint32(0)
	p.Limit = pageBytes
	p.Emit = func(last, page []byte) error {
		p.key = database.AppendPageKey(p.key[:0], prefix, last, serial)
		serial++
		p.bytes += int64(len(page))
		if err := t.Set(p.key, page); err != nil || p.onPage == nil {
			return err
		}
		return p.onPage(p.key)
	}
	return p
}
