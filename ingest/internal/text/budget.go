package text

import (
	"cmp"
	"io"
)

// A reader that keeps what it reads may take baseBudget of memory, and budgetPerByte more for each byte of the
// file as it is stored. Real files compress far less, so only a decompression bomb passes that.
const (
	baseBudget    = 256 << 20
	budgetPerByte = 256
	// A parser may need this many bytes for each byte of a tag or a value.
	tokenCost = 32
)

// MemoryBudget returns the memory that so many stored bytes may take.
func MemoryBudget(stored int64) int64 { return baseBudget + budgetPerByte*stored }

func (s *Source) budget() int64 { return MemoryBudget(cmp.Or(s.size, s.consumed.Load())) }

// Afford fails if so many bytes are over the budget of the file.
func (s *Source) Afford(held int64) error {
	if held > s.budget() {
		return OverBudget("unpack it, if it is the right file")
	}
	return nil
}

// OverBudget is the refusal of a file that needs more than its MemoryBudget.
func OverBudget(remedy string) error {
	return Errorf(0, "unpacks-too-large", "it unpacks to more than the limit of %d MiB and %d times its size: %s",
		baseBudget>>20, budgetPerByte, remedy)
}

// Meter bounds what a parser reads of one tag or value.
type Meter struct {
	source  *Source
	content io.Reader
	used    int64
	// Err is what stopped the reading, where the parser might report it as bad syntax.
	Err error
}

// Meter returns one for the file's content, or for a part of it.
func (s *Source) Meter(content io.Reader) *Meter { return &Meter{source: s, content: content} }

// Renew begins the next tag or value.
func (m *Meter) Renew() { m.used = 0 }

func (m *Meter) Read(p []byte) (n int, err error) {
	if m.Err = cmp.Or(m.Err, m.source.AffordToken(m.used)); m.Err != nil {
		return 0, m.Err
	}
	n, err = m.content.Read(p[:min(len(p), chunkBytes)])
	if m.used += int64(n); err != io.EOF { //nolint:errorlint // A reader returns it bare.
		m.Err = err
	}
	return n, err
}

// AffordToken fails if one tag, text or value may not be so long.
func (s *Source) AffordToken(length int64) error {
	if limit := min(MaxLineBytes, s.budget()/tokenCost); length > limit {
		return Errorf(0, "value-too-long", "one tag, text or value is longer than the limit, "+
			"which is %d MiB for a file of this size: look for a missing quote or bracket", limit>>20)
	}
	return nil
}
