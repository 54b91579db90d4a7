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

// CheckMemory fails if so many bytes are over the budget of the file.
func (s *Source) CheckMemory(held int64) error {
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

// TokenLimiter bounds what a parser reads of one tag or value.
type TokenLimiter struct {
	source  *Source
	content io.Reader
	used    int64
	// Err is what stopped the reading, where the parser might report it as bad syntax.
	Err error
}

// TokenLimiter returns one for the file's content, or for a part of it.
func (s *Source) TokenLimiter(content io.Reader) *TokenLimiter {
	return &TokenLimiter{source: s, content: content}
}

// NextToken begins the next tag or value.
func (l *TokenLimiter) NextToken() { l.used = 0 }

func (l *TokenLimiter) Read(p []byte) (n int, err error) {
	if l.Err = cmp.Or(l.Err, l.source.CheckTokenLength(l.used)); l.Err != nil {
		return 0, l.Err
	}
	n, err = l.content.Read(p[:min(len(p), chunkBytes)])
	if l.used += int64(n); err != io.EOF { //nolint:errorlint // A reader returns it bare.
		l.Err = err
	}
	return n, err
}

// CheckTokenLength fails if one tag, text or value may not be so long.
func (s *Source) CheckTokenLength(length int64) error {
	if limit := min(MaxLineBytes, s.budget()/tokenCost); length > limit {
		return Errorf(0, "value-too-long", "one tag, text or value is longer than the limit, "+
			"which is %d MiB for a file of this size: look for a missing quote or bracket", limit>>20)
	}
	return nil
}
