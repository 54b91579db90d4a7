package encode

import (
	"os"

	"golang.org/x/sys/unix"
)

// evict starts to write the file's pages from an offset on, and frees those that have been written.
func evict(file *os.File, from int64) {
	_ = unix.Fadvise(int(file.Fd()), from, 0, unix.FADV_DONTNEED) // only advice; the sync reports a failed write
}
