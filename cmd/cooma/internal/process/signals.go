package process

import (
	"context"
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
func UntilSignal() context.Context {
	signal.Ignore(syscall.SIGPIPE) // a closed pipe must not kill a run
	ctx, cancel := context.WithCancelCause(context.Background())
	go stopOn(stopSignals(), cancel)
	go stopOn(relayed, cancel)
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
