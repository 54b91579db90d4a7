//go:build !linux

package process

import "math"

func systemLimits() (machine, swap, addresses int64) { return math.MaxInt64 / 2, 0, math.MaxInt64 }
