package gather

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// large makes a slice, on huge pages if it is big enough for some: page faults are otherwise a third of a build.
func large[T uint16 | uint32](n int) []T {
	s := make([]T, n)
	if size := n * int(unsafe.Sizeof(T(0))); size >= 4<<20 {
		_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size), unix.MADV_HUGEPAGE) // only advice
	}
	return s
}
