//go:build linux || darwin

package main

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"net/http"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

// withFewFiles runs the program with fewer descriptors than a store has files.
func withFewFiles(ctx context.Context, args ...string) *exec.Cmd {
	return exec.CommandContext(ctx, "sh", append([]string{"-c", `ulimit -n 32 && exec cooma "$@"`, "sh"}, args...)...)
}

// served starts the explorer, and returns what fetches its pages.
func served(t *testing.T, store string) (get func(path string) []byte) {
	server := withFewFiles(t.Context(), "serve", store, "--listen", "127.0.0.1:0")
	out, _ := server.StdoutPipe()
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Wait() })
	site, _ := bufio.NewReader(out).ReadString('\n')
	return func(path string) []byte {
		request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, strings.TrimSpace(site)+path, nil)
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		rows, _ := io.ReadAll(response.Body)
		return rows
	}
}

var noteOfCheckpoint = regexp.MustCompile(`checkpoint (\d+) \(([\d,]+) connectors? saved`)

// readInALoop queries a store until done is closed, and kills every third reader.
// It returns the rows of each checkpoint that it saw.
func readInALoop(t *testing.T, store string, done <-chan struct{}) map[string][]byte {
	seen := map[string][]byte{}
	for turn := 1; ; turn++ {
		select {
		case <-done:
			return seen
		case <-time.After(10 * time.Millisecond):
		}
		life := time.Minute
		if turn%3 == 0 {
			life = time.Duration(turn) * time.Millisecond
		}
		ctx, cancel := context.WithTimeout(t.Context(), life)
		reader, notes := withFewFiles(ctx, "query", store, "--format", "jsonl"), new(bytes.Buffer)
		reader.Stderr = notes
		rows, err := reader.Output()
		cancel()
		note := noteOfCheckpoint.FindStringSubmatch(notes.String())
		switch {
		case turn%3 == 0:
		case err != nil:
			t.Errorf("a reader failed: %v, %s", err, notes)
		case note == nil:
			seen["complete"] = rows
		case strings.ReplaceAll(note[2], ",", "") != strconv.Itoa(bytes.Count(rows, []byte("\n"))),
			seen[note[1]] != nil && !bytes.Equal(rows, seen[note[1]]):
			t.Errorf("the rows are not those of %s", notes)
		default:
			seen[note[1]] = rows
		}
	}
}

func TestReadersSeeWholeCheckpointsOfARunThatIsKilledAndResumed(t *testing.T) {
	input, store, whole := generated(t, "120", "18", "0.4", "0.5"), t.TempDir(), t.TempDir()
	cooma(t, append([]string{"mine", whole}, input...)...)
	want := cooma(t, "query", whole, "--format", "jsonl")
	// COPINE is slow enough to be looked into.
	begin := []string{"mine", store, "--algorithm", "copine", "--max-connectors", "100"}
	_ = exec.Command("cooma", append(begin, input...)...).Run()
	first, get := cooma(t, "query", store, "--format", "jsonl"), served(t, store)

	var readers sync.WaitGroup
	var seen map[string][]byte
	done := make(chan struct{})
	readers.Go(func() { seen = readInALoop(t, store, done) })
	for life, status := 10*time.Millisecond, -1; status != 0 && !t.Failed(); life += life / 2 {
		ctx, cancel := context.WithTimeout(t.Context(), life)
		fifth := strconv.Itoa(bytes.Count(want, []byte("\n")) / 5)
		run := withFewFiles(ctx, "resume", store, "--checkpoint-every", "3ms", "--max-connectors", fifth)
		out, err := run.CombinedOutput()
		if status = exitStatus(err); status > 0 && status != statusLimit {
			t.Errorf("the run failed: %v, %s", err, out)
		}
		cancel()
	}
	close(done)
	readers.Wait()

	if len(seen) < 2 || seen["complete"] != nil && !bytes.Equal(seen["complete"], want) ||
		!bytes.Equal(cooma(t, "query", store, "--format", "jsonl"), want) {
		t.Errorf("%d checkpoints were seen, or the end differs from an unbroken run's", len(seen))
	}
	if len(first) == 0 || len(first) == len(want) || !bytes.Equal(get("download?format=jsonl"), first) {
		t.Error("the reader that stayed open has lost its checkpoint")
	}
}

func TestTheExplorerNoticesThatItsRunWasKilled(t *testing.T) {
	store := t.TempDir()
	// This search takes hours, and nearly all that it finds is too large to be stored.
	endless := append(generated(t, "200", "60", "0.5", "0.8"), "--algorithm", "copine", "--max-size", "1",
		"--workers", "1")
	run, _ := start(t, append([]string{"mine", store}, endless...)...)
	for tries := 0; exec.Command("cooma", "query", store, "--count").Run() != nil && tries < 1000; tries++ {
		time.Sleep(20 * time.Millisecond)
	}
	get := served(t, store)
	const writing, stopped = "A run is writing to it", "Its run has stopped. To finish it: <code>cooma resume "
	if page := string(get("?min-size=999")); !strings.Contains(page, writing) || strings.Contains(page, stopped) {
		t.Errorf("during the run:\n%s", page)
	}
	_, _ = run.Process.Kill(), run.Wait()
	if page := string(get("?min-size=999")); strings.Contains(page, writing) || !strings.Contains(page, stopped) {
		t.Errorf("after the kill:\n%s", page)
	}
}
