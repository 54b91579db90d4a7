package text

import (
	"regexp"
	"strings"
)

// IsRule knows the lines of dashes that SQL clients, Spark and Markdown draw about a header.
func IsRule(line string) bool {
	return strings.Trim(line, "-+|:,; \t") == "" && strings.Contains(line, "---")
}

// closing is what psql and sqlcmd write below the rows, and the fence of Markdown.
var closing = regexp.MustCompile(`^(\(\d+ rows?( affected)?\)|\\\.|\x60{3}\w*)$`)

// IsOrnament reports whether a line of a printed table is no row of it.
func IsOrnament(line string) bool {
	switch line[0] {
	case '-', '+', '|', ':':
		return IsRule(line)
	case '(', '\\', '`':
		return closing.MatchString(Trim(line))
	}
	return false
}
