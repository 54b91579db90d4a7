package text

import (
	"regexp"
	"strings"
)

// IsRule knows the lines of dashes that SQL clients, Spark and Markdown draw about a header.
func IsRule(line string) bool {
	return strings.Trim(line, "-+|:,; \t") == "" && strings.Contains(line, "---")
}

// footer is what psql and sqlcmd write below the rows.
var footer = regexp.MustCompile(`^(\(\d+ rows?( affected)?\)|\\\.)$`)

// isOrnament reports whether a line of a printed table is no row of it.
func isOrnament(line string) bool {
	switch line[0] {
	case '-', '+', '|', ':':
		return IsRule(line)
	case '(', '\\':
		return footer.MatchString(Trim(line))
	}
	return false
}
