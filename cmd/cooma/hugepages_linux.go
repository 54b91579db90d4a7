package main

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for huge pages behind the next bytes of the heap: page
// faults are otherwise a fifth of a short run. Go has no setting for it, so this
// advises on one allocation, untouched, and frees it for the heap to reuse.
func preferHugePages(bytes int64) {
	_ = unix.Madvise(make([]byte, bytes), unix.MADV_HUGEPAGE) // only advice
	runtime.GC()
}
