package text

import (
	"io"
	"io/fs"
)

// These bound what is unpacked and not yet parsed. Each chunk may wake a thread, so all but the first few are large.
const aheadChunks, aheadChunkBytes = 16, 1 << 20

// ahead unpacks on a core of its own, beside the parsing of this file and of the other.
type ahead struct {
	chunks, spare chan []byte
	stopped       chan struct{}
	size          int   // of the latest chunk
	err           error // set before chunks is closed

	current []byte
	used    int
}

func readAhead(content io.ReadCloser) *ahead {
	a := &ahead{
		chunks: make(chan []byte, aheadChunks), spare: make(chan []byte, aheadChunks+2), stopped: make(chan struct{}),
	}
	go func() {
		defer close(a.chunks)
		defer func() { _ = content.Close() }() // its faults have shown in reading
		for a.err == nil {
			select {
			case a.chunks <- a.next(content):
			case <-a.stopped:
				a.err = fs.ErrClosed
			}
		}
	}()
	return a
}

func (a *ahead) next(content io.Reader) (chunk []byte) {
	select {
	case chunk = <-a.spare:
	default:
	}
	if a.size = min(max(2*a.size, chunkBytes), aheadChunkBytes); cap(chunk) < a.size {
		chunk = make([]byte, 0, a.size)
	}
	for len(chunk) < cap(chunk) && a.err == nil {
		n, err := content.Read(chunk[len(chunk):cap(chunk)])
		if chunk = chunk[:len(chunk)+n]; err != nil {
			a.err = explainArchive(err)
		}
	}
	return chunk
}

func (a *ahead) stop() { close(a.stopped) }

func (a *ahead) Read(p []byte) (int, error) {
	for a.used == len(a.current) {
		next, ok := <-a.chunks
		if !ok {
			return 0, a.err
		}
		if a.current != nil {
			a.spare <- a.current[:0]
		}
		a.current, a.used = next, 0
	}
	n := copy(p, a.current[a.used:])
	a.used += n
	return n, nil
}
