package encode

import (
	"bufio"
	"fmt"
)

// printer writes formatted text and keeps its first error, so that callers check once a row.
type printer struct {
	out *bufio.Writer
	err error
}

func (p *printer) printf(format string, args ...any) {
	if p.err == nil {
		_, p.err = fmt.Fprintf(p.out, format, args...)
	}
}
