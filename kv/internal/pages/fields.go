package pages

import "encoding/binary"

// Fields reads varints and counted bytes. After a failure it yields nothing.
type Fields struct {
	Rest   []byte
	Failed bool
}

// Number reads a varint.
func (f *Fields) Number() int {
	value, n := binary.Uvarint(f.Rest)
	if n <= 0 || int(value) < 0 {
		f.Rest, f.Failed = nil, true
		return 0
	}
	f.Rest = f.Rest[n:]
	return int(value)
}

// Skip passes so many varints.
func (f *Fields) Skip(n int) {
	at := 0
	for ; n > 0 && at < len(f.Rest); at++ {
		n -= int(^f.Rest[at] >> 7)
	}
	f.Rest, f.Failed = f.Rest[at:], f.Failed || n > 0
}

// Bytes reads a length and that many bytes.
func (f *Fields) Bytes() []byte {
	n := f.Number()
	if n > len(f.Rest) {
		f.Rest, f.Failed = nil, true
		return nil
	}
	value := f.Rest[:n]
	f.Rest = f.Rest[n:]
	return value
}
