package process

import (
	"context"
	"io"
	"os"
	"os/signal"
	"syscall"
)

// SignalError is the cause of a context that a signal ended.
type SignalError struct{ signal syscall.Signal }

func (e SignalError) Error() string { return e.signal.String() }

// Status is the exit status by which shells report the signal.
func (e SignalError) Status() int { return 128 + int(e.signal) }

// relayed has the signals that a supervising parent received. Ctrl-C reaches both, so they are counted apart.
var relayed = make(chan os.Signal, 2)

// UntilSignal returns a context that the first signal ends. The second ends the
// process, which is as safe as any kill, unless COOMA_FINISH_CHECKPOINT is set:
// under a scheduler, one request to stop may arrive as several signals.
//
// With COOMA_STOP_WITH_STDIN set, the end of standard input also ends the context. A calling
// program holds that open, so that the run does not outlive it however it dies.
func UntilSignal() context.Context {
	signal.Ignore(syscall.SIGPIPE) // a closed pipe must not kill a run
	ctx, cancel := context.WithCancelCause(context.Background())
	go stopOn(stopSignals(), cancel)
	go stopOn(relayed, cancel)
	if os.Getenv("COOMA_STOP_WITH_STDIN") != "" {
		go func() {
			_, _ = io.Copy(io.Discard, os.Stdin) // a failure is an end too
			cancel(SignalError{syscall.SIGTERM})
		}()
	}
	return ctx
}

func stopOn(signals <-chan os.Signal, cancel context.CancelCauseFunc) {
	cancel(SignalError{(<-signals).(syscall.Signal)})
	if os.Getenv("COOMA_FINISH_CHECKPOINT") == "" {
		os.Exit(SignalError{(<-signals).(syscall.Signal)}.Status())
	}
}

// stopSignals returns the signals that ask the process to stop. Under nohup, SIGHUP is not one.
func stopSignals() chan os.Signal {
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) {
		signal.Notify(signals, syscall.SIGHUP)
	}
	return signals
}
