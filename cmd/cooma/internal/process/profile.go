package process

import (
	"fmt"
	"os"
	"runtime/pprof"
)

// ProfileIfAsked writes a CPU profile to the file that COOMA_CPUPROFILE names.
func ProfileIfAsked() (stop func()) {
	path := os.Getenv("COOMA_CPUPROFILE")
	if path == "" {
		return func() {}
	}
	file, err := os.Create(path)
	if err == nil {
		err = pprof.StartCPUProfile(file)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "cooma: no profile:", err)
	}
	return pprof.StopCPUProfile
}
