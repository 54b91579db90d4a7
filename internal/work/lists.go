package work

import "encoding/binary"

// AppendList adds a count and then the values to a task's data, all as varints.
func AppendList(data []byte, values []uint32) []byte {
	data = binary.AppendUvarint(data, uint64(len(values)))
	for _, value := range values {
		data = binary.AppendUvarint(data, uint64(value))
	}
	return data
}

// CutList undoes AppendList for values that must be less than limit.
func CutList(data []byte, limit int) (values []uint32, rest []byte, err error) {
	count, n := binary.Uvarint(data)
	if n <= 0 || count > uint64(len(data)) {
		return nil, nil, ErrTask
	}
	values, rest = make([]uint32, count), data[n:]
	for i := range values {
		value, n := binary.Uvarint(rest)
		if n <= 0 || value >= uint64(limit) {
			return nil, nil, ErrTask
		}
		values[i], rest = uint32(value), rest[n:]
	}
	return values, rest, nil
}
