package terminal

import (
	"os/exec"
	"testing"
)

func TestCommandLinesSurviveAShell(t *testing.T) {
	bash, err := exec.LookPath("bash")
	if err != nil {
		t.Skip("there is no bash")
	}
	for _, path := range []string{"plain/a.b", "two words", "it's", "$(id)`id`;*", "=x", "~", "tab\there\x1b[2J'\\n", "naïve",
		"a\t$(id)\"`id`", "not \xff UTF-8"} {
		out, err := exec.Command(bash, "-c", `cooma() { printf %s "$2"; }; `+CommandLine("resume", path)).Output()
		if err != nil || string(out) != path {
			t.Errorf("%q came back as %q, %v", path, out, err)
		}
	}
}
