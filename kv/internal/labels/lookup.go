package labels

import (
	"encoding/binary"
	"slices"

	"github.com/cooma/cooma/kv/internal/pages"
)

func (f *File) readBlock(kind Kind, block int, into *[blockLabels]string) error {
	data, err := f.read(f.held.first(kind) + block)
	if err != nil {
		return err
	}
	in, text := pages.Fields{Rest: data}, string(data)
	for i := range min(blockLabels, f.held.Counts[kind]-block*blockLabels) {
		length := len(in.Bytes())
		end := len(text) - len(in.Rest)
		into[i] = text[end-length : end]
	}
	if in.Failed {
		return ErrDamaged
	}
	return nil
}

// Label returns the label of a vertex or an item, or "". It keeps the blocks that it has read.
func (f *File) Label(kind Kind, number uint32) (string, error) {
	if !f.Has(kind) {
		return "", nil
	}
	if f.cache[kind] == nil {
		f.cache[kind] = make([]*[blockLabels]string, f.held.blocks(kind))
	}
	cached := &f.cache[kind][number/blockLabels]
	if *cached == nil {
		block := new([blockLabels]string)
		if err := f.readBlock(kind, int(number/blockLabels), block); err != nil {
			return "", err
		}
		*cached = block
	}
	return (*cached)[number%blockLabels], nil
}

// Series returns a function like Label that keeps one block only, for a pass in order.
func (f *File) Series(kind Kind) func(number uint32) (string, error) {
	var labels [blockLabels]string
	held := -1
	return func(number uint32) (string, error) {
		if block := int(number / blockLabels); block != held && f.Has(kind) {
			if err := f.readBlock(kind, block, &labels); err != nil {
				return "", err
			}
			held = block
		}
		return labels[number%blockLabels], nil
	}
}

// Candidates returns, ascending, all that have a label in any case, and rarely another.
func (f *File) Candidates(kind Kind, label string) (numbers []uint32, err error) {
	if !f.Has(kind) {
		return nil, nil
	}
	wanted, buckets := hash(label), f.held.blocks(kind)
	bucket, err := f.read(f.held.first(kind) + buckets + int(wanted%uint32(buckets)))
	for entry := range slices.Chunk(bucket, entryBytes) {
		if len(entry) < entryBytes || int(binary.BigEndian.Uint32(entry[4:])) >= f.held.Counts[kind] {
			return nil, ErrDamaged
		}
		if binary.BigEndian.Uint32(entry) == wanted {
			numbers = append(numbers, binary.BigEndian.Uint32(entry[4:]))
		}
	}
	return numbers, err
}
