// Package labels keeps the readable names of a store's vertices and items in a file beside its database.
//
// The file is replaced whole, and read a block at a time.
// Numbers are big-endian, and have the bytes that stand in brackets:
//
//	"cooma labels 1\n"  the instance's digest(64)  vertices(4)  items(4)  CRC(4)
//	for each kind, its blocks of labels, and then as many buckets
//	if it is known where the labels came from, the arguments of cooma label for each kind, as JSON
//	where each block and bucket begins(8), and where the last ends(8)
//
// A kind that has no labels is counted as 0. A block has, for each of 256 consecutive vertices or items, the
// length of its label as a varint, and that label. A bucket has hash(4) number(4) for each label whose hash,
// modulo the buckets, is its place. The hash is the low half of the xxHash64 of the label in NFC and lower case.
// Each block, each bucket and the JSON ends in its CRC-32C(4), which starts from its place
// in the file's series, so that a wrong offset is noticed too.
package labels

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"hash/crc32"
	"io/fs"
	"strings"

	"github.com/cespare/xxhash/v2"
	"github.com/cockroachdb/pebble/v2/vfs"
	"golang.org/x/text/unicode/norm"
)

// Name is that of the file in a store's folder.
const Name = "LABELS"

// Kind is what has a label.
type Kind int

// The kinds, in the order of the file.
const (
	Vertices Kind = iota
	Items
	kinds
)

// Instance says what labels belong to.
type Instance struct {
	Digest string
	Counts [kinds]int
	// Replaced says that the store took the place of another, whose labels may be left. They count as none.
	Replaced bool
}

// Inputs holds, for each kind, the arguments of cooma label that gave its labels, or nil.
type Inputs [kinds][]string

const (
	title       = "cooma labels 1\n"
	blockLabels = 256
	crcBytes    = 4
	offsetBytes = 8
	entryBytes  = 8
)

// ErrDamaged marks a file that is not as it was written, or not of this store.
var ErrDamaged = errors.New("it fails its checksum, or is of another instance or a newer cooma")

var errLeftOver = errors.New("the labels are those of a store that was replaced")

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func seal(data []byte, place int) []byte {
	return binary.BigEndian.AppendUint32(data, crc32.Update(uint32(place), castagnoli, data))
}

func (in Instance) header() []byte {
	header := []byte(title + in.Digest)
	for _, count := range in.Counts {
		header = binary.BigEndian.AppendUint32(header, uint32(count))
	}
	return seal(header, 0)
}

func (in Instance) blocks(kind Kind) int { return (in.Counts[kind] + blockLabels - 1) / blockLabels }

// first returns the place of a kind's first block.
func (in Instance) first(kind Kind) (place int) {
	for before := range kind {
		place += 2 * in.blocks(before)
	}
	return place
}

// Fold returns the form in which labels are compared loosely.
func Fold(label string) string { return strings.ToLower(norm.NFC.String(label)) }

func hash(label string) uint32 { return uint32(xxhash.Sum64String(Fold(label))) }

// File is the labels as they were when it was opened. It is for one goroutine.
type File struct {
	file    vfs.File // nil if the store has no labels
	held    Instance
	offsets int64 // where they begin
	cache   [kinds][]*[blockLabels]string
}

// Open opens the labels of a store, which need not have any.
func Open(files vfs.FS, dir string, in Instance) (*File, error) {
	file, err := files.Open(files.PathJoin(dir, Name))
	if errors.Is(err, fs.ErrNotExist) {
		return &File{}, nil
	} else if err != nil {
		return nil, err
	}
	f := &File{file: file, held: in}
	if err := f.readHeader(); errors.Is(err, errLeftOver) {
		f.Close()
		return &File{}, nil
	} else if err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

func (f *File) readHeader() error {
	info, err := f.file.Stat()
	if err != nil {
		return err
	}
	header := f.held.header()
	if info.Size() < int64(len(header)) {
		return ErrDamaged
	}
	if _, err := f.file.ReadAt(header, 0); err != nil {
		return err
	}
	if f.held.Replaced && !bytes.HasPrefix(header, []byte(title+f.held.Digest)) &&
		bytes.Equal(header, seal(bytes.Clone(header[:len(header)-crcBytes]), 0)) {
		return errLeftOver
	}
	for kind := range kinds {
		if binary.BigEndian.Uint32(header[len(title)+len(f.held.Digest)+4*int(kind):]) == 0 {
			f.held.Counts[kind] = 0
		}
	}
	f.offsets = info.Size() - int64(f.held.first(kinds)+1)*offsetBytes
	if !bytes.Equal(header, f.held.header()) || f.offsets < int64(len(header)) {
		return ErrDamaged
	}
	return nil
}

// Close releases the file, which was only read.
func (f *File) Close() {
	if f.file != nil {
		_ = f.file.Close()
	}
}

// Has reports whether there are labels of a kind.
func (f *File) Has(kind Kind) bool { return f.held.Counts[kind] > 0 }

// read returns the block or bucket at a place.
func (f *File) read(place int) ([]byte, error) {
	var span [2 * offsetBytes]byte
	if _, err := f.file.ReadAt(span[:], f.offsets+int64(place)*offsetBytes); err != nil {
		return nil, err
	}
	return f.readSealed(binary.BigEndian.Uint64(span[:]), binary.BigEndian.Uint64(span[offsetBytes:]), place)
}

func (f *File) readSealed(start, end uint64, place int) ([]byte, error) {
	if end > uint64(f.offsets) || start > end || end-start < crcBytes {
		return nil, ErrDamaged
	}
	data := make([]byte, end-start)
	if _, err := f.file.ReadAt(data, int64(start)); err != nil {
		return nil, err
	}
	body := data[:len(data)-crcBytes]
	if crc := binary.BigEndian.Uint32(data[len(body):]); crc != crc32.Update(uint32(place), castagnoli, body) {
		return nil, ErrDamaged
	}
	return body, nil
}

// Inputs says where the labels came from.
// That lies between the last bucket and the offsets, where no older reader looks.
func (f *File) Inputs() (inputs Inputs, err error) {
	if f.file == nil {
		return inputs, nil
	}
	var offset [offsetBytes]byte
	place := f.held.first(kinds)
	if _, err := f.file.ReadAt(offset[:], f.offsets+int64(place)*offsetBytes); err != nil {
		return inputs, err
	}
	start := binary.BigEndian.Uint64(offset[:])
	if start == uint64(f.offsets) {
		return inputs, nil
	}
	data, err := f.readSealed(start, uint64(f.offsets), place)
	if err == nil && json.Unmarshal(data, &inputs) != nil {
		err = ErrDamaged
	}
	return inputs, err
}

// Check reads the whole file.
func (f *File) Check(ctx context.Context) error {
	for place := range f.held.first(kinds) {
		if _, err := f.read(place); err != nil || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		}
	}
	_, err := f.Inputs()
	return err
}
