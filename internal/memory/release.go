package memory

import "runtime/debug"

// Large is the size from which memory is worth a pause to give back.
const Large = 64 << 20

// Release gives back to the system arrays of this many bytes that have just become garbage.
// Left to the collector, they would still count while the next ones are made.
func Release(bytes int) {
	if bytes >= Large {
		debug.FreeOSMemory()
	}
}
