package main

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cooma/cooma/kv"
)

func limited(limit string, args ...string) *exec.Cmd {
	return exec.Command("sh", append([]string{"-c", "ulimit " + limit + ` && exec cooma "$@"`, "sh"}, args...)...)
}

func TestUnderUlimitASmallJobRunsAndAFailedAllocationEndsInWords(t *testing.T) {
	for _, limit := range []string{"-d 300000", "-v 1900000"} {
		small := limited(limit, "mine", t.TempDir(), "--edges", "-", "--items", "../../examples/markets/items.csv")
		small.Stdin = strings.NewReader("source,target\nSaltby,Gullhaven\n")
		if out, err := small.CombinedOutput(); err != nil || !bytes.Contains(out, []byte("Done in")) {
			t.Errorf("%s: %v, %s", limit, err, out)
		}
		if err := limited(limit, "mine").Run(); exitStatus(err) != statusUsage {
			t.Errorf("%s: a fault of usage gave %v", limit, err)
		}
		// No forecast covers this command, so it is the runtime that fails.
		out, err := limited(limit, "generate", "social", filepath.Join(t.TempDir(), "huge"), "--scale", "100").CombinedOutput()
		if exitStatus(err) != statusFailed || bytes.Count(out, []byte("\n")) != 1 || !bytes.Contains(out, []byte("Raise ulimit "+limit[:2])) {
			t.Errorf("%s: %v, %.500s", limit, err, out)
		}
	}
	out, _ := limited("-d 300000", "generate", "social", filepath.Join(t.TempDir(), "huge"), "--scale", "100",
		"--messages", "json").CombinedOutput()
	if got := codes(t, out); len(got) != 1 || got[0] != "out-of-memory" {
		t.Errorf("%.500s", out)
	}
}

func TestUnderUlimitSignalsReachTheRun(t *testing.T) {
	endless, store := generated(t, "60", "60", "1", "0.95"), t.TempDir()
	await := func(running bool) {
		for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
			if info, err := kv.Stat(t.Context(), store); err == nil && info.Running == running && info.Connectors > 0 {
				return
			} else if time.Now().After(deadline) {
				t.Fatalf("%+v, %v", info, err)
			}
		}
	}
	for _, c := range []struct {
		signal syscall.Signal
		group  int // -1 for all the processes, as Ctrl-C does
		status int
	}{{syscall.SIGINT, -1, 130}, {syscall.SIGTERM, 1, 143}, {syscall.SIGKILL, 1, -1}} {
		var complaints bytes.Buffer
		run := limited("-d 2000000", append([]string{"mine", store, "--checkpoint-every", "20ms", "--time-limit", "2m"}, endless...)...)
		run.Stderr, run.SysProcAttr = &complaints, &syscall.SysProcAttr{Setpgid: true}
		if err := run.Start(); err != nil {
			t.Fatal(err)
		}
		await(true)
		_ = syscall.Kill(c.group*run.Process.Pid, c.signal)
		status := exitStatus(run.Wait())
		if saved := strings.Contains(complaints.String(), "stopped on a signal"); status != c.status || saved != (status > 0) {
			t.Errorf("%v: exit status %d, %s", c.signal, status, &complaints)
		}
		if await(false); strings.Contains(complaints.String(), "limit of time") {
			t.Errorf("%v: the run went on", c.signal)
		}
	}
}
