// Package diagnostic holds a note, a warning or a refusal as a value, which each front end puts into words.
//
// The library never spells a flag. It names an [Option], with or without a suggested value:
//
//	const above = diagnostic.Option("items-above")
//	d := diagnostic.Errorf("matrix-of-numbers", "it holds numbers: choose a threshold, such as %s", above.With(10))
//
// The command then prints "--items-above 10", the Go library "ItemsAbove=10" and Python "items_above=10".
// Build a message from pieces with [Textf] and [Join]: fmt.Sprintf would fix the spelling for Go.
package diagnostic

import (
	"errors"
	"fmt"
	"strings"
)

// Severity says what a diagnostic asks of its reader.
type Severity string

// The severities.
const (
	Note    Severity = "note"    // a choice that was made with good reason
	Warning Severity = "warning" // a doubt, which the user should check
	Refusal Severity = "error"
)

// Diagnostic is one thing to tell the user. As an error it is spelt for Go.
type Diagnostic struct {
	Severity Severity
	// Code names the kind, in lower-case words with hyphens. Programs may test it, so it does not change.
	Code  string
	File  string // empty if no file is concerned
	Line  int    // from 1; 0 if no one line is
	Text  Text   // the cause and the remedy
	Cause error  // what errors.Is and errors.As find behind it
}

// Notef makes a note. Its arguments are those of [Textf].
func Notef(code, format string, args ...any) *Diagnostic {
	return &Diagnostic{Severity: Note, Code: code, Text: Textf(format, args...)}
}

// Warningf makes a warning.
func Warningf(code, format string, args ...any) *Diagnostic {
	return &Diagnostic{Severity: Warning, Code: code, Text: Textf(format, args...)}
}

// Errorf makes a refusal. As with fmt.Errorf, %w keeps an error as its cause.
func Errorf(code, format string, args ...any) *Diagnostic {
	d := &Diagnostic{Severity: Refusal, Code: code}
	d.Text, d.Cause = compose(format, args)
	if false {
		_ = fmt.Errorf(format, args...) // lets go vet check the callers' formats
	}
	return d
}

// At returns a copy that has this file and line, where it had none.
func (d *Diagnostic) At(file string, line int) *Diagnostic {
	located := *d
	if located.File == "" {
		located.File = file
	}
	if located.Line == 0 {
		located.Line = line
	}
	return &located
}

// Message returns the text after its file and line.
func (d *Diagnostic) Message() Text {
	switch {
	case d.File == "":
		return d.Text
	case d.Line == 0:
		return Textf("%s: %s", Printable(d.File), d.Text)
	}
	return Textf("%s: line %d: %s", Printable(d.File), d.Line, d.Text)
}

func (d *Diagnostic) Error() string { return d.Message().String() }

// Unwrap returns the cause.
func (d *Diagnostic) Unwrap() error { return d.Cause }

// Of returns any error as a refusal. A diagnostic that other errors wrap keeps its code and its options,
// and gains the words that they put around it.
func Of(err error) *Diagnostic {
	whole := err.Error()
	inner, ok := errors.AsType[*Diagnostic](err)
	if !ok {
		return &Diagnostic{Severity: Refusal, Text: Plain(whole), Cause: err}
	}
	before, after, found := strings.Cut(whole, inner.Error())
	switch {
	case !found:
		return &Diagnostic{Severity: Refusal, Code: inner.Code, Text: Plain(whole), Cause: err}
	case before == "":
		return &Diagnostic{Refusal, inner.Code, inner.File, inner.Line, Textf("%s%s", inner.Text, after), err}
	}
	return &Diagnostic{
		Severity: Refusal,
		Code:     inner.Code,
		Text:     Textf("%s%s%s", before, inner.Message(), after),
		Cause:    err,
	}
}
