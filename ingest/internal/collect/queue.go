package collect

import "slices"

// Queue looks up items and adds them on a core of its own, for a file that only one goroutine can parse.
type Queue struct {
	batch       itemBatch
	full, spare chan itemBatch
	sink        *Sink
}

type itemBatch struct {
	holders []uint32
	names   []string
}

const batchItems, batchesAhead = 2048, 8

// Queue returns a new one, which must be closed.
func (r *Reading) Queue() *Queue {
	q := &Queue{
		full: make(chan itemBatch, batchesAhead), spare: make(chan itemBatch, batchesAhead+2), sink: r.Sink(),
	}
	go func() {
		defer close(q.spare)
		for b := range q.full {
			q.sink.addItems(b)
			q.spare <- itemBatch{b.holders[:0], b.names[:0]}
		}
	}()
	return q
}

// Add gives an item to a vertex that Head returned. Its name must be one that AddRows takes, and must not change.
func (q *Queue) Add(v uint32, name string) {
	b := &q.batch
	if b.holders, b.names = append(b.holders, v), append(b.names, name); len(b.names) == batchItems {
		q.send()
	}
}

func (q *Queue) send() {
	q.full <- q.batch
	select {
	case q.batch = <-q.spare:
	default:
		q.batch = itemBatch{make([]uint32, 0, batchItems), make([]string, 0, batchItems)}
	}
}

// Close waits until all are added.
func (q *Queue) Close() error {
	q.full <- q.batch
	close(q.full)
	for range q.spare { // it is closed after the last batch
	}
	return q.sink.Err
}

func (s *Sink) addItems(b itemBatch) {
	s.tailKeys = s.keys(s.tailKeys, &s.collector.items, b.names)
	for i := 0; i < len(b.names) && s.Err == nil; i++ {
		if s.missing != nil && slices.Contains(s.missing, b.names[i]) {
			s.tailKeys[i] = noKey
		}
		s.AddKey(b.holders[i], s.tailKeys[i])
	}
}
