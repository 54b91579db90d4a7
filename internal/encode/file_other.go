//go:build !linux

package encode

import "os"

func evict(*os.File, int64) {}
