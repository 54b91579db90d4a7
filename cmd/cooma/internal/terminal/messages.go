package terminal

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
)

// Tell shows a note or a warning on standard error, after its severity.
func Tell(cmd *cobra.Command, d *diagnostic.Diagnostic) { TellAs(cmd, d, string(d.Severity)+": %s") }

// TellAs is Tell with other words around the message, which stands for the %s of the layout.
func TellAs(cmd *cobra.Command, d *diagnostic.Diagnostic, layout string) {
	if lines, ok := cmd.ErrOrStderr().(*jsonLines); ok {
		lines.send(event{Diagnostic: d})
		return
	}
	cmd.PrintErrln(strings.Replace(layout, "%s", encode.Printable(d.Message().ForCommand()), 1))
}

// TellUsage shows a fault that the parser of the command line found, whose suggestions may take several lines.
func TellUsage(cmd *cobra.Command, err error) {
	message := strings.TrimSpace(err.Error())
	if lines, ok := cmd.ErrOrStderr().(*jsonLines); ok {
		refusal := diagnostic.Errorf("usage", "%s", message)
		if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
			option := diagnostic.Option(invalid.GetFlag().Name)
			refusal = diagnostic.Errorf("usage", "%s is not valid: %w", option.With(invalid.GetValue()), invalid.Unwrap())
		}
		lines.send(event{Diagnostic: refusal})
		return
	}
	cmd.PrintErrf("cooma: %s\nSee %s --help.\n", message, cmd.CommandPath())
}

// AddMessagesFlag registers --messages for a command and all below it.
func AddMessagesFlag(root *cobra.Command) {
	root.PersistentFlags().
		Var(&messagesFlag{root, "text"}, "messages", "the `FORM` of standard error: text, or json for one object a line")
}

type messagesFlag struct {
	root *cobra.Command
	form string
}

func (f *messagesFlag) Type() string   { return "string" }
func (f *messagesFlag) String() string { return f.form }

func (f *messagesFlag) Set(form string) error {
	if form != "text" && form != "json" {
		return errors.New("choose text or json")
	}
	if f.root.SetErr(nil); form == "json" {
		f.root.SetErr(&jsonLines{out: f.root.ErrOrStderr()})
	}
	f.form = form
	return nil
}

// event is one line of --messages json. Just one field is set.
type event struct {
	Diagnostic *diagnostic.Diagnostic `json:"diagnostic,omitempty"`
	Progress   *progressEvent         `json:"progress,omitempty"`
	Text       string                 `json:"text,omitempty"`
}

type progressEvent struct {
	Done  float64 `json:"done"`
	Stage string  `json:"stage"`
}

const progressEvery = 100 * time.Millisecond

// jsonLines is standard error for a program. Whatever is merely written to it becomes a text event.
type jsonLines struct {
	mutex        sync.Mutex
	out          io.Writer
	lastProgress time.Time
}

func (j *jsonLines) Write(p []byte) (int, error) {
	if text := strings.TrimRight(string(p), "\n"); text != "" {
		j.send(event{Text: text})
	}
	return len(p), nil
}

func (j *jsonLines) progress(done float64, stage string) {
	j.send(event{Progress: &progressEvent{done, stage}})
}

func (j *jsonLines) send(e event) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if e.Progress != nil {
		if time.Since(j.lastProgress) < progressEvery {
			return
		}
		j.lastProgress = time.Now()
	}
	// A message that cannot be shown is no reason to stop.
	if line, err := json.Marshal(e); err == nil {
		fmt.Fprintf(j.out, "%s\n", line)
	}
}
