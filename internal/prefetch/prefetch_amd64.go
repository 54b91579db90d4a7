package prefetch

import "unsafe"

//go:noescape
func at(base unsafe.Pointer, length, size uintptr, indices []uint32, shift uint)

//go:noescape
func ends(starts, values, lists []uint32)

//go:noescape
func one(address unsafe.Pointer)
