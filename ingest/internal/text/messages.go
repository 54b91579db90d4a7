package text

import "github.com/cooma/cooma/internal/diagnostic"

// Omission counts what one rule left out.
type Omission struct {
	Rule  diagnostic.Text
	Unit  string // in the singular, such as "row"
	Count int
}

// Omit records how much a rule left out.
func (s *Source) Omit(rule diagnostic.Text, unit string, count int) {
	s.Omissions = append(s.Omissions, Omission{rule, unit, count})
}

// Tell records a note or a warning about the file.
func (s *Source) Tell(d *diagnostic.Diagnostic) {
	s.Diagnostics = append(s.Diagnostics, s.place(d))
}

// Warnf records a doubt.
func (s *Source) Warnf(code, format string, args ...any) {
	s.Tell(diagnostic.Warningf(code, format, args...))
}

// Notef records a choice that the user should know of.
func (s *Source) Notef(code, format string, args ...any) {
	s.Tell(diagnostic.Notef(code, format, args...))
}

// Caveat records a warning that may also be the cause of a later refusal, which then repeats it.
func (s *Source) Caveat(code, format string, args ...any) {
	d := diagnostic.Warningf(code, format, args...)
	s.Tell(d)
	s.caveats = append(s.caveats, d.Text)
}

// WithCaveats adds the file's caveats to a refusal.
func (s *Source) WithCaveats(err error) error {
	if err == nil || s.caveats == nil {
		return err
	}
	d := refusalOf(err)
	d.Text = diagnostic.Textf("%s. Note that in %s, %s", d.Text, diagnostic.Printable(s.Name),
		diagnostic.Join(s.caveats, "; and "))
	return d
}

// Locate makes err a refusal of this file, unless it names another.
func (s *Source) Locate(err error) error {
	if err == nil {
		return nil
	}
	if d := refusalOf(err); d.File == "" {
		err = s.WithCaveats(d)
	}
	return s.place(refusalOf(err))
}

// place fills in the file's name. Where rows are no lines of the file, it speaks of a row.
func (s *Source) place(d *diagnostic.Diagnostic) *diagnostic.Diagnostic {
	if d = d.At(s.Name, 0); d.Line > 0 && d.File == s.Name && s.Typed != nil && s.Typed.Format != JSONLines {
		d.Line, d.Text = 0, diagnostic.Textf("row %d: %s", d.Line, d.Text)
	}
	return d
}
