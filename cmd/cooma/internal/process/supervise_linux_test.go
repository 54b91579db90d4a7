package process

import "testing"

func TestOnlyAFailedAllocationCountsAsOutOfMemory(t *testing.T) {
	const signal = "[signal SIGSEGV: segmentation violation code=0x1 addr=0x8 pc=0x43843d]\n"
	for crash, want := range map[string]bool{
		"fatal error: runtime: out of memory\n":                                              true,
		"SIGSEGV: segmentation violation\nPC=0x43843d m=2 sigcode=1 addr=0x0\n":              true,
		"fatal error: unexpected signal during runtime execution\n" + signal:                 true,
		"SIGSEGV: segmentation violation\nPC=0x43843d m=2 sigcode=1 addr=0x7f001000\n":       false,
		"panic: runtime error: invalid memory address or nil pointer dereference\n" + signal: false,
	} {
		if outOfMemory.MatchString(crash) != want {
			t.Errorf("%q is taken for a lack of memory: %v", crash, !want)
		}
	}
}
