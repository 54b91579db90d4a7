package database

import (
	"container/list"
	"fmt"
	"io/fs"
	"sync"

	"github.com/cockroachdb/pebble/v2/vfs"
)

const (
	mostDescriptors = 8192
	// spareDescriptors are for what is not a table: the runtime, output, a manifest.
	spareDescriptors = 24
)

// DescriptorShare returns a quarter of the files that stores may have open. Reading
// takes two shares, tables that are being written one, and one bounds the shards that a merge has open.
func DescriptorShare() int { return max((descriptorLimit()-spareDescriptors)/4, 2) }

// pool holds the descriptors of all files that stores read. Pebble keeps a table open
// while any iterator is on it, and five folders, so a wide merge would run out.
var pool = func() *descriptorPool {
	p := new(descriptorPool)
	p.freed.L = &p.mu
	return p
}()

type descriptorPool struct {
	mu    sync.Mutex
	freed sync.Cond
	open  int
	idle  list.List // of the open *pooledFile that are in no call, the longest unused first
}

// freeDescriptor closes files, or waits for calls on them to end, until another may be opened.
func (p *descriptorPool) freeDescriptor() {
	for most := 2 * DescriptorShare(); p.open >= most; {
		if oldest := p.idle.Front(); oldest != nil {
			_ = oldest.Value.(*pooledFile).closeDescriptor() // it was only read
		} else {
			p.freed.Wait()
		}
	}
}

// pooledFile is a file or folder, open for reading, that gives up its descriptor between calls when others need one.
type pooledFile struct {
	vfs.File // as first opened; only for the calls that would fail on it anyway
	reopen   func() (vfs.File, error)
	first    fs.FileInfo
	offset   int64 // of Read

	// The pool's lock guards these.
	file  vfs.File
	calls int
	idle  *list.Element
}

func openPooled(open func() (vfs.File, error)) (vfs.File, error) {
	f := &pooledFile{reopen: open}
	if err := f.use(func(file vfs.File) error { f.File = file; return nil }); err != nil {
		return nil, err
	}
	return f, nil
}

func (f *pooledFile) use(call func(vfs.File) error) error {
	file, err := f.take()
	if err != nil {
		return err
	}
	defer f.giveBack()
	return call(file)
}

func (f *pooledFile) take() (vfs.File, error) {
	pool.mu.Lock()
	defer pool.mu.Unlock()
	if f.file == nil {
		pool.freeDescriptor()
	}
	if f.file == nil { // unless another call opened it during the wait
		file, err := f.reopen()
		if err != nil {
			return nil, err
		}
		f.file = file
		pool.open++
		if err := f.checkSame(); err != nil {
			_ = f.closeDescriptor()
			return nil, err
		}
	}
	f.calls++
	f.leaveIdle()
	return f.file, nil
}

// checkSame notices a store that was replaced by another, which no lock prevents.
func (f *pooledFile) checkSame() error {
	info, err := f.file.Stat()
	switch {
	case err != nil:
		return err
	case f.first == nil:
		f.first = info
	case !info.IsDir() && !unchanged(f.first, info):
		return fmt.Errorf("%s changed while it was read", info.Name())
	}
	return nil
}

func unchanged(a, b fs.FileInfo) bool { return a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) }

func (f *pooledFile) giveBack() {
	pool.mu.Lock()
	defer pool.mu.Unlock()
	if f.calls--; f.calls == 0 {
		f.idle = pool.idle.PushBack(f)
		pool.freed.Broadcast()
	}
}

func (f *pooledFile) leaveIdle() {
	if f.idle != nil {
		pool.idle.Remove(f.idle)
		f.idle = nil
	}
}

func (f *pooledFile) closeDescriptor() error {
	file := f.file
	if file == nil {
		return nil
	}
	f.leaveIdle()
	f.file = nil
	pool.open--
	return file.Close()
}

func (f *pooledFile) Close() error {
	pool.mu.Lock()
	defer pool.mu.Unlock()
	return f.closeDescriptor()
}

func (f *pooledFile) ReadAt(p []byte, offset int64) (n int, err error) {
	err = f.use(func(file vfs.File) (err error) { n, err = file.ReadAt(p, offset); return err })
	return n, err
}

func (f *pooledFile) Read(p []byte) (int, error) {
	n, err := f.ReadAt(p, f.offset)
	f.offset += int64(n)
	return n, err
}

func (f *pooledFile) Stat() (info vfs.FileInfo, err error) {
	err = f.use(func(file vfs.File) (err error) { info, err = file.Stat(); return err })
	return info, err
}

func (f *pooledFile) Prefetch(offset, length int64) error {
	return f.use(func(file vfs.File) error { return file.Prefetch(offset, length) })
}

func (f *pooledFile) Sync() error     { return f.use(vfs.File.Sync) }
func (f *pooledFile) SyncData() error { return f.use(vfs.File.SyncData) }
func (f *pooledFile) Fd() uintptr     { return vfs.InvalidFd }
