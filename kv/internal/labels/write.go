package labels

import (
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"encoding/json"
	"io"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/cooma/cooma/internal/disk"
)

const (
	tempName = Name + ".tmp"
	lockName = Name + ".lock"
)

// Source gives the label of each vertex or item in turn, or "".
type Source func(number uint32) (string, error)

// ReplaceFrom durably gives a store new labels, with where they came from. It keeps the old ones of a kind whose
// source is nil. Whatever fails, the store has all its old labels or all the new. Open readers keep the old.
func ReplaceFrom(
	ctx context.Context, files vfs.FS, dir string, in Instance, sources [kinds]Source, inputs Inputs,
) error {
	lock, err := disk.LockExclusive(ctx, files.PathJoin(dir, lockName))
	if err != nil {
		return err
	}
	defer func() { _ = lock.Close() }() // its file holds nothing
	temp := files.PathJoin(dir, tempName)
	if err = writeTemp(ctx, files, dir, in, sources, inputs); err == nil {
		err = files.Rename(temp, files.PathJoin(dir, Name))
	}
	if err != nil {
		_ = files.Remove(temp) // one that stays is overwritten next time
		return err
	}
	return disk.SyncDir(files, dir)
}

func writeTemp(ctx context.Context, files vfs.FS, dir string, in Instance, sources [kinds]Source, inputs Inputs) error {
	held := in
	for kind := range kinds {
		if sources[kind] != nil {
			continue
		}
		old, err := Open(files, dir, in)
		if err != nil {
			return err
		}
		defer old.Close()
		oldInputs, err := old.Inputs()
		if err != nil {
			return err
		}
		sources[kind], held.Counts[kind], inputs[kind] = old.Series(kind), old.held.Counts[kind], oldInputs[kind]
	}
	file, err := files.Create(files.PathJoin(dir, tempName), vfs.WriteCategoryUnspecified)
	if err != nil {
		return err
	}
	if err = write(ctx, file, held, sources, inputs); err == nil {
		err = file.Sync()
	}
	return cmp.Or(err, file.Close())
}

// writer's out keeps the first error for Flush.
type writer struct {
	out     *bufio.Writer
	offsets []byte
	at      uint64
}

func (w *writer) add(data []byte) {
	_, _ = w.out.Write(data)
	w.at += uint64(len(data))
	w.offsets = binary.BigEndian.AppendUint64(w.offsets, w.at)
}

func (w *writer) addSealed(data []byte) { w.add(seal(data, len(w.offsets)/offsetBytes-1)) }

func write(ctx context.Context, file io.Writer, held Instance, sources [kinds]Source, inputs Inputs) error {
	w := writer{out: bufio.NewWriterSize(file, 1<<20)}
	w.add(held.header())
	var block []byte
	for kind, count := range held.Counts {
		buckets := make([][]byte, held.blocks(Kind(kind)))
		for number := range uint32(count) {
			label, err := sources[kind](number)
			if err != nil {
				return err
			}
			if label != "" {
				sum := hash(label)
				bucket := &buckets[sum%uint32(len(buckets))]
				*bucket = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(*bucket, sum), number)
			}
			block = append(binary.AppendUvarint(block, uint64(len(label))), label...)
			if (number+1)%blockLabels == 0 || int(number+1) == count {
				if err := ctx.Err(); err != nil {
					return err
				}
				w.addSealed(block)
				block = block[:0]
			}
		}
		for _, bucket := range buckets {
			w.addSealed(bucket)
		}
	}
	if inputs[Vertices] != nil || inputs[Items] != nil {
		data, err := json.Marshal(inputs)
		if err != nil {
			return err
		}
		_, _ = w.out.Write(seal(data, held.first(kinds)))
	}
	_, _ = w.out.Write(w.offsets)
	return w.out.Flush()
}
