//go:build unix

package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/cooma/cooma/kv"
)

// measure is what one process took.
type measure struct {
	wall, cpu float64
	memory    int64 // peak resident bytes
	info      kv.Info
	disk      int64 // the store at the end
	peakDisk  int64
	stopped   bool // by --time-limit
}

// took shows the time of a run, which may have stopped at a limit.
func (m measure) took() string {
	if m.stopped {
		return "over " + seconds(m.wall)
	}
	return seconds(m.wall)
}

func (m measure) cost() string { return m.took() + ", " + mebibytes(m.memory) }

const stoppedAtALimit = 3 // cooma's exit status

// execute runs a command to its end, with its output to out, or discarded if that is nil.
func execute(out io.Writer, command ...string) measure {
	var complaints bytes.Buffer
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = out, &complaints
	began := time.Now()
	if err := cmd.Run(); err != nil && (cmd.ProcessState.ExitCode() != stoppedAtALimit || !slices.Contains(command, "--time-limit")) {
		check(fmt.Errorf("%v: %w\n%s", command, err, &complaints))
	}
	m := measure{wall: time.Since(began).Seconds(), cpu: (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()}
	m.stopped = !cmd.ProcessState.Success()
	if m.memory = cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss; runtime.GOOS != "darwin" {
		m.memory <<= 10
	}
	return m
}

const longRun = 20 // seconds

func (b *bench) median(once func() measure) measure {
	runs := []measure{once()}
	for len(runs) < b.repeat && runs[0].wall < longRun && !runs[0].stopped {
		runs = append(runs, once())
	}
	slices.SortFunc(runs, func(x, y measure) int { return cmp.Compare(x.wall, y.wall) })
	return runs[len(runs)/2]
}

// medianPair runs two things back to back, for the machine's speed drifts, and returns the pair with the median ratio.
// Short runs are the noisiest, so they are repeated further, for two seconds a repeat.
func (b *bench) medianPair(first, second func() measure) (_, _ measure) {
	end := time.Now().Add(time.Duration(b.repeat) * 2 * time.Second)
	pairs := [][2]measure{{first(), second()}}
	wantsMore := func() bool { return len(pairs) < b.repeat || b.repeat > 1 && time.Now().Before(end) }
	for wantsMore() && max(pairs[0][0].wall, pairs[0][1].wall) < longRun {
		pairs = append(pairs, [2]measure{first(), second()})
	}
	slices.SortFunc(pairs, func(x, y [2]measure) int { return cmp.Compare(x[0].wall/x[1].wall, y[0].wall/y[1].wall) })
	return pairs[len(pairs)/2][0], pairs[len(pairs)/2][1]
}

// read measures a command on the store, given without it.
func (b *bench) read(command string) measure {
	words := strings.Fields(command)
	return b.median(func() measure {
		return execute(nil, slices.Concat([]string{b.cooma, words[0], b.store()}, words[1:])...)
	})
}

func (b *bench) store() string { return filepath.Join(b.work, "store") }

// mine measures a run from the files to a closed store.
func (b *bench) mine(in instance, flags ...string) measure {
	return b.median(b.mining([]string{b.cooma}, b.store(), in, flags...))
}

// mining returns a run for median or medianPair to repeat.
func (b *bench) mining(program []string, store string, in instance, flags ...string) func() measure {
	return func() measure { return b.mineOnce(program, store, in, flags...) }
}

func (b *bench) mineOnce(program []string, store string, in instance, flags ...string) measure {
	check(os.RemoveAll(store))
	stop, peak := make(chan struct{}), make(chan int64)
	go func() {
		var most int64
		for {
			select {
			case <-stop:
				peak <- most
				return
			case <-time.After(50 * time.Millisecond):
				most = max(most, diskUse(store))
			}
		}
	}()
	m := execute(nil, slices.Concat(program, []string{"mine", store, "--edges", in.edges, "--items", in.items}, flags)...)
	close(stop)
	m.disk, m.info = diskUse(store), b.info(store)
	m.peakDisk = max(<-peak, m.disk)
	return m
}

func (b *bench) info(store string) (info kv.Info) {
	var out bytes.Buffer
	execute(&out, b.cooma, "info", store, "--json")
	check(json.Unmarshal(out.Bytes(), &info))
	return info
}

// diskUse counts a file with two links once, and skips any that vanish meanwhile.
func diskUse(dir string) (total int64) {
	seen := map[uint64]bool{}
	_ = filepath.Walk(dir, func(_ string, file fs.FileInfo, err error) error {
		if err == nil && !file.IsDir() {
			if inode := file.Sys().(*syscall.Stat_t).Ino; !seen[inode] {
				seen[inode] = true
				total += file.Size()
			}
		}
		return nil
	})
	return total
}

func totals(info kv.Info) [4]int64 {
	return [4]int64{info.Connectors, info.VertexSum, info.EdgeSum, info.ItemSum}
}

func expectSame(what string, got, want kv.Info) {
	if totals(got) != totals(want) {
		check(fmt.Errorf("%s: totals are %v against %v", what, totals(got), totals(want)))
	}
}
