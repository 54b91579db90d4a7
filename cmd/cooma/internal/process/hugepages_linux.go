package process

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for huge pages behind the heap: page faults are otherwise a fifth of a short
// run, and address translation a third of a huge one. Go has no setting for it. So this advises on
// one allocation of the given size, untouched, and frees it for the heap to reuse. It then
// follows the heap as it grows from there.
//
// The freeing goes on beside the caller's work, and freed is called after it.
func preferHugePages(bytes int64, freed func()) {
	percent := debug.SetGCPercent(-1) // a collection that the allocation began would keep it
	first := make([]byte, bytes)
	start := uintptr(unsafe.Pointer(&first[0])) &^ uintptr(unix.Getpagesize()-1)
	advise := func(bytes uint64) {
		_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, uintptr(bytes), unix.MADV_HUGEPAGE) // only advice
	}
	advise(uint64(bytes))
	go func() {
		runtime.GC()
		debug.SetGCPercent(percent)
		freed()
		mapped, advised := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}, uint64(0)
		for range time.Tick(20 * time.Millisecond) {
			if metrics.Read(mapped); mapped[0].Value.Uint64() > advised {
				advised = mapped[0].Value.Uint64()
				advise(advised)
			}
		}
	}()
}
