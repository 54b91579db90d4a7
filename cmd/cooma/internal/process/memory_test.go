package process

import (
	"runtime"
	"testing"
)

func TestPreparingAgainStartsNothing(t *testing.T) {
	PrepareToRead()
	before := runtime.NumGoroutine()
	for range 20 {
		PrepareToRead()
	}
	if after := runtime.NumGoroutine(); after > before {
		t.Errorf("%d goroutines became %d", before, after)
	}
}
