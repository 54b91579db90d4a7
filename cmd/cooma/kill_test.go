//go:build unix

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cooma/cooma/kv"
)

func generated(t *testing.T, model ...string) (input []string) {
	out := filepath.Join(t.TempDir(), "instance")
	cooma(t, append([]string{"generate", "random", out}, model...)...)
	return []string{"--edges", out + ".grh", "--items", out + ".ptn"}
}

func start(t *testing.T, args ...string) (*exec.Cmd, *bytes.Buffer) {
	cmd, complaints := exec.Command("cooma", args...), new(bytes.Buffer)
	cmd.Stderr = complaints
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Process.Kill() })
	return cmd, complaints
}

func TestKilledRunsAndAnyWorkersGiveTheSameBytes(t *testing.T) {
	input, rng := generated(t, "200", "22", "0.4", "0.5"), rand.New(rand.NewPCG(4, 4))
	mine := func(store string, flags ...string) []string {
		return append(append([]string{"mine", store}, input...), flags...)
	}
	answer := func(store string) []byte { return cooma(t, "query", store, "--format", "jsonl") }
	whole := t.TempDir()
	cooma(t, mine(whole, "--workers", "1")...)
	want := answer(whole)
	for _, algorithm := range []string{"extcooma", "copine"} {
		store, kills := t.TempDir(), 0
		// Lives start too short to create the store, and grow until one reaches the end.
		for life := time.Millisecond; ; life += life/4 + time.Duration(rng.IntN(3000))*time.Microsecond {
			run, complaints := start(t, mine(store, "--algorithm", algorithm, "--checkpoint-every", "5ms", "--workers", strconv.Itoa(4-kills%4))...)
			kill := time.AfterFunc(life, func() { _ = run.Process.Kill() })
			status := exitStatus(run.Wait())
			if kill.Stop(); status == 0 {
				break
			}
			if kills++; status != -1 {
				t.Fatalf("exit status %d after %d kills: %s", status, kills, complaints)
			}
		}
		if cooma(t, "verify", store); kills == 0 || !bytes.Equal(answer(store), want) {
			t.Errorf("%s differs after %d kills", algorithm, kills)
		}
	}
}

func TestSignalsStopAtACheckpointAndOthersSeeTheRun(t *testing.T) {
	endless, store := generated(t, "60", "60", "1", "0.95"), filepath.Join(t.TempDir(), "my store")
	saved := int64(0)
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		run, complaints := start(t, append([]string{"mine", store, "--checkpoint-every", "20ms", "--time-limit", "1m"}, endless...)...)
		var seen kv.Info
		for deadline := time.Now().Add(time.Minute); !seen.Running || seen.Connectors <= saved; time.Sleep(10 * time.Millisecond) {
			if seen, _ = kv.Stat(t.Context(), store); time.Now().After(deadline) {
				t.Fatal("the run made no progress")
			}
		}
		for _, command := range [][]string{{"associate", store, "--samples", "never read"}, {"resume", store}, {"mine", store, "--edges", "never read"}} {
			if out, err := exec.Command("cooma", command...).CombinedOutput(); exitStatus(err) != statusFailed || !bytes.Contains(out, []byte("is busy")) {
				t.Errorf("%s during a run: %v, %s", command, err, out)
			}
		}
		if out, err := exec.Command("cooma", "query", store, "--count").CombinedOutput(); err != nil || !bytes.Contains(out, []byte("a run is writing to it, so results are partial: those of checkpoint ")) {
			t.Errorf("query during a run: %v, %s", err, out)
		}
		label := exec.Command("cooma", "label", store, "--vertices", "-")
		label.Stdin = strings.NewReader("vertex,label\n1,one\n2,two\n")
		if out, err := label.CombinedOutput(); err != nil {
			t.Errorf("label during a run: %v, %s", err, out)
		}
		_ = run.Process.Signal(signal)
		if status := exitStatus(run.Wait()); status != 128+int(signal) || !strings.Contains(complaints.String(), "cooma resume '"+store+"'") {
			t.Fatalf("%v: exit status %d, %s", signal, status, complaints)
		}
		after, err := kv.Stat(t.Context(), store)
		if saved = after.Connectors; err != nil || after.Running || saved < seen.Connectors {
			t.Fatalf("%+v, %v", after, err)
		}
	}
}

func TestAClosedPipeEndsAQueryQuietly(t *testing.T) {
	store := t.TempDir()
	cooma(t, append([]string{"mine", store}, generated(t, "100", "20", "0.5", "0.5")...)...)
	query, complaints := exec.Command("cooma", "query", store, "--format", "jsonl"), new(bytes.Buffer)
	query.Stderr = complaints
	pipe, _ := query.StdoutPipe()
	if err := query.Start(); err != nil {
		t.Fatal(err)
	}
	first, _ := bufio.NewReader(pipe).ReadString('\n')
	_ = pipe.Close()
	if err := query.Wait(); err != nil || complaints.Len() > 0 || !strings.HasPrefix(first, `{"vertices":`) {
		t.Fatalf("%v, %q, %q", err, complaints, first)
	}
}

// codes returns those of the diagnostics in the output of --messages json.
func codes(t *testing.T, stderr []byte) (codes []string) {
	t.Helper()
	for line := range bytes.Lines(stderr) {
		var event struct{ Diagnostic *struct{ Code string } }
		if err := json.Unmarshal(line, &event); err != nil {
			t.Fatalf("%v: %s", err, line)
		}
		if event.Diagnostic != nil {
			codes = append(codes, event.Diagnostic.Code)
		}
	}
	return codes
}

func TestAProgramCanFollowARunByItsCodes(t *testing.T) {
	input, store := generated(t, "40", "12", "0.3", "0.6"), t.TempDir()
	for _, step := range []struct{ flags, want string }{
		{"--max-connectors 3 --workers 1", "stopped-at-limit"},
		{"", "resuming done next-command"},
		{"", "already-complete"},
		{"--min-size 2", "store-mismatch"},
		{"--min-size 99 --overwrite", "done no-connectors"},
	} {
		args := slices.Concat([]string{"mine", store, "--messages", "json"}, input, strings.Fields(step.flags))
		stderr, _ := exec.Command("cooma", args...).CombinedOutput()
		if got := strings.Join(codes(t, stderr), " "); !strings.Contains(got, step.want) {
			t.Errorf("%q gave %q, without %q", step.flags, got, step.want)
		}
	}
}

func TestARunCanStopWithItsCaller(t *testing.T) {
	endless, store := generated(t, "60", "60", "1", "0.95"), t.TempDir()
	var stderr bytes.Buffer
	run := exec.Command("cooma", append([]string{"mine", store, "--messages", "json", "--time-limit", "2m"}, endless...)...)
	run.Env, run.Stderr = append(os.Environ(), "COOMA_STOP_WITH_STDIN=1"), &stderr
	caller, _ := run.StdinPipe()
	if err := run.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if info, _ := kv.Stat(t.Context(), store); info.Blocks > 0 {
			break
		}
	}
	_ = caller.Close()
	if status := exitStatus(run.Wait()); status != 143 || !slices.Contains(codes(t, stderr.Bytes()), "stopped-on-signal") {
		t.Errorf("exit status %d: %s", status, &stderr)
	}
}
