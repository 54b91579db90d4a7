package text

import (
	"errors"
	"io/fs"
	"strconv"
	"strings"

	"github.com/cooma/cooma/internal/diagnostic"
)

// Errorf returns a refusal that concerns a line, or none if that is 0.
func Errorf(line int, code, format string, args ...any) error {
	return diagnostic.Errorf(code, format, args...).At("", line)
}

// Locate makes err a diagnostic, filling in the file and line where it lacks them.
func Locate(err error, file string, line int) error {
	if err == nil {
		return nil
	}
	return refusalOf(err).At(file, line)
}

// IsExplained reports whether an error is put in words for the user already.
func IsExplained(err error) bool {
	_, ok := errors.AsType[*diagnostic.Diagnostic](err)
	return ok
}

func refusalOf(err error) *diagnostic.Diagnostic {
	if IsExplained(err) {
		return diagnostic.Of(err)
	}
	d := diagnostic.Errorf("bad-input", "%s", diagnostic.Printable(err.Error()))
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		d = diagnostic.Errorf("unreadable-file", "cannot read it: %s; check the path", pathError.Err.Error())
	}
	d.Cause = err
	return d
}

// Excerpt quotes the start of a user's text for a message.
func Excerpt(text string) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(strings.ToValidUTF8(text[:most], "") + "…")
	}
	return strconv.Quote(text)
}

// Examples quotes the first three names.
func Examples(names []string) string { return Several(names[:min(len(names), 3)], 3) }

// Several quotes up to most names, and marks that there are more.
func Several(names []string, most int) string {
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, Excerpt(name))
	}
	if len(names) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}
