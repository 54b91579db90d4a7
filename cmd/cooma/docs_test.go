package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cooma/cooma/internal/testkit/oracle"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^```([\\w ]*)\n(.*?)^```$")
	// A command goes on over lines that end in a backslash, and its output up to the next prompt.
	shownCommand = regexp.MustCompile(`(?m)^\$ ((?:.*\\\n)*.*)\n((?:[^$].*\n)*)`)
	duration     = regexp.MustCompile(`[\d.]+( s|m?s)\b`)
)

// Each page's console blocks run in order, in a folder like a fresh clone. What a block shows under
// a command is what that prints, with or without its notices. Only times may differ. The blocks
// marked yeast run apart, beside the published files of that name.
func TestTheManualShowsWhatIsPrinted(t *testing.T) {
	bash, err := exec.LookPath("bash")
	if err != nil {
		t.Skip("there is no bash")
	}
	pages, _ := filepath.Glob("../../docs/*.md")
	shown := 0
	for _, page := range append(pages, "../../README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		var plain, yeast [][]string
		for _, block := range fencedBlock.FindAllStringSubmatch(string(text), -1) {
			if slices.Contains([]string{"", "text", "json", "csv"}, block[1]) {
				t.Errorf("%s shows output outside a console block:\n%s", page, block[0])
			}
			if steps := shownCommand.FindAllStringSubmatch(block[2], -1); block[1] == "console yeast" {
				yeast = append(yeast, steps...)
			} else {
				plain = append(plain, steps...)
			}
		}
		shown += len(plain)
		runShown(t, bash, page, freshClone(t), plain)
		if yeast != nil {
			t.Run("yeast in "+filepath.Base(page), func(t *testing.T) {
				t.Parallel()
				clone := freshClone(t)
				if err := os.CopyFS(clone, os.DirFS(oracle.DataFile(t, "yeast"))); err != nil {
					t.Fatal(err)
				}
				runShown(t, bash, page, clone, yeast)
			})
		}
	}
	if shown < 8 {
		t.Errorf("only %d commands were found", shown)
	}
}

// runShown takes matches of shownCommand.
func runShown(t *testing.T, bash, page, folder string, steps [][]string) {
	timeless := func(s string) string { return duration.ReplaceAllString(strings.ReplaceAll(s, "\r\n", "\n"), "TIME") }
	for _, step := range steps {
		var stdout, stderr bytes.Buffer
		// The folder has the program, and not its source.
		cmd := exec.Command(bash, "-c", strings.ReplaceAll(step[1], "go run ./cmd/cooma", "./cooma"))
		cmd.Dir, cmd.Stdout, cmd.Stderr = folder, &stdout, &stderr
		err := cmd.Run()
		if want := timeless(step[2]); err != nil || (want != timeless(stdout.String()) && want != timeless(stderr.String()+stdout.String())) {
			t.Errorf("%s: %s: %v, and it prints\n%s%s", page, step[1], err, &stderr, &stdout)
		}
	}
}

func freshClone(t *testing.T) string {
	clone := t.TempDir()
	program, err := exec.LookPath("cooma")
	if err == nil {
		err = os.Symlink(program, filepath.Join(clone, "cooma"))
	}
	if err == nil {
		err = os.CopyFS(filepath.Join(clone, "examples"), os.DirFS("../../examples"))
	}
	if err != nil {
		t.Fatal(err)
	}
	return clone
}
