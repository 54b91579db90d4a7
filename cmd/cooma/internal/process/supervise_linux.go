package process

import (
	"bytes"
	"io"
	"math"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

// Under ulimit -v or -d an allocation can fail, and Go then ends the process with a stack trace. The forecasts
// of package memory prevent most of that, but not all. So the work is done by a child process, and the parent
// turns such a crash into one message. The child's descriptor 2 is a socket: what the runtime prints goes up it,
// and the parent's signals come down it, a byte each. The child prints its own messages to a copy of the real one.
const stderrVariable = "COOMA_SUPERVISED_STDERR"

// outOfMemory matches the start of such a crash. The garbage collector does not check all its own
// allocations, and then follows a nil pointer. Elsewhere that would be a panic, which reads differently.
var outOfMemory = regexp.MustCompile(`out of memory|cannot allocate memory|failed to reserve|cannot map pages|` +
	`pthread_create failed|errno=12|cgo: out of memory|` +
	`(SIGSEGV: segmentation violation\n|during runtime execution\n).* addr=0x[0-9a-f]{1,3}\b`)

// superviseIfLimited returns in the process that is to do the work.
func superviseIfLimited() {
	if fd, err := strconv.Atoi(os.Getenv(stderrVariable)); err == nil {
		go relaySignals(os.Stderr)
		os.Stderr = os.NewFile(uintptr(fd), "/dev/stderr")
		return
	}
	if rlimit(unix.RLIMIT_AS) == math.MaxInt64 && rlimit(unix.RLIMIT_DATA) == math.MaxInt64 {
		return
	}
	self, err := os.Executable()
	if err != nil {
		return
	}
	if status, err := supervise(self); err == nil {
		os.Exit(status)
	}
}

// relaySignals passes on the signals that the parent received, and follows it if it is killed.
func relaySignals(parent io.Reader) {
	for number := make([]byte, 1); ; relayed <- syscall.Signal(number[0]) {
		if _, err := parent.Read(number); err != nil {
			os.Exit(1)
		}
	}
}

// supervise runs the same command in a child, and returns its exit status. An error means that it did not start.
func supervise(self string) (status int, err error) {
	ends, err := unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return 0, err
	}
	ours, theirs := os.NewFile(uintptr(ends[0]), "child"), os.NewFile(uintptr(ends[1]), "parent")
	defer func() { _ = ours.Close() }()
	stderr, err := unix.Dup(2) // which the child inherits
	if err != nil {
		return 0, err
	}
	child := &exec.Cmd{Path: self, Args: os.Args, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: theirs}
	child.Env = append(os.Environ(), stderrVariable+"="+strconv.Itoa(stderr))
	signals := stopSignals()
	defer signal.Stop(signals)
	err = child.Start()
	if _ = theirs.Close(); err != nil {
		return 0, err
	}
	go func() {
		for s := range signals {
			_, _ = ours.Write([]byte{byte(s.(syscall.Signal))}) // it fails once the child has ended
		}
	}()
	crash, _ := io.ReadAll(ours)
	_ = child.Wait() // its state says all
	return explainEnd(child.ProcessState.Sys().(syscall.WaitStatus), crash), nil
}

func explainEnd(end syscall.WaitStatus, crash []byte) (status int) {
	cause, _, _ := bytes.Cut(crash, []byte("\ngoroutine "))
	if outOfMemory.Match(cause) {
		limit := tightestLimit()
		tellOutOfMemory("out of memory: %s too little. %s. A store keeps its last checkpoint",
			limit.Source, limit.Remedy)
		return 1
	}
	if _, _ = os.Stderr.Write(crash); end.Signaled() {
		return SignalError{end.Signal()}.Status()
	}
	return end.ExitStatus()
}
