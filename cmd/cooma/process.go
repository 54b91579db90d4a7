package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"runtime/metrics"
	"runtime/pprof"
	"syscall"
	"time"
)

type signalError struct{ signal syscall.Signal }

func (e signalError) Error() string { return e.signal.String() }
func (e signalError) status() int   { return 128 + int(e.signal) }

// untilSignal returns a context that the first signal ends. The second ends the
// process, which is as safe as any kill, unless COOMA_FINISH_CHECKPOINT is set:
// under a scheduler, one request to stop may arrive as several signals.
func untilSignal() context.Context {
	signal.Ignore(syscall.SIGPIPE) // a closed pipe must not kill a run
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) {
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		cancel(signalError{(<-signals).(syscall.Signal)})
		if os.Getenv("COOMA_FINISH_CHECKPOINT") == "" {
			os.Exit(signalError{(<-signals).(syscall.Signal)}.status())
		}
	}()
	return ctx
}

// prepareMemory readies the process for a run that may take this many bytes.
func prepareMemory(bytes int64) {
	preferHugePages(min(bytes/4, 256<<20))
	limitMemory(bytes)
}

// limitMemory has the garbage collector keep the process within bytes. Where the instance alone needs
// more the limit gives way, or the run would only collect. The heap is mostly arrays without
// pointers, which are cheap to collect, so a large one is let grow by only a fifth.
func limitMemory(bytes int64) {
	if os.Getenv("GOMEMLIMIT") != "" || os.Getenv("GOGC") != "" {
		return
	}
	const leastGrowth = 32 << 20
	go func() {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		for ; ; time.Sleep(20 * time.Millisecond) {
			metrics.Read(sample)
			live := int64(sample[0].Value.Uint64())
			debug.SetGCPercent(int(min(max(100*leastGrowth/(live+1), 20), 400)))
			debug.SetMemoryLimit(max(bytes/4*3, live/2*3+leastGrowth))
		}
	}()
}

// profileIfAsked writes a CPU profile to the file that COOMA_CPUPROFILE names.
func profileIfAsked() (stop func()) {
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
