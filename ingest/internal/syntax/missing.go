package syntax

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// MissingMarkers are what databases, spreadsheets and statistics programs write where there is no value.
// They stand in three groups, each of which is likelier than the last to be a real value after all.
var MissingMarkers = slices.Concat(notAvailable, nullWords, blankMarks)

var (
	notAvailable = []string{"NA", "N/A", "n/a", "NaN", "nan", "<NA>", "#N/A", `\N`}
	nullWords    = []string{"NULL", "null", "None", "none", "(null)", "undefined"}
	blankMarks   = []string{"-", "--", "---", ".", "?", "*"}
)

func isOneOf(cell string, markers []string) bool {
	for _, marker := range markers {
		if len(marker) == len(cell) && strings.EqualFold(marker, cell) {
			return true
		}
	}
	return false
}

// IsNotAvailable reports whether a cell can only mean that a value is unknown, as NA and a spreadsheet's errors do.
func IsNotAvailable(cell string) bool { return isOneOf(cell, notAvailable) || text.IsErrorValue(cell) }

// IsMissingWord is true also of words such as "null" and "none", which may be the value of a trait.
func IsMissingWord(cell string) bool { return IsNotAvailable(cell) || isOneOf(cell, nullWords) }

// LooksMissing is true also of marks such as "-", which may be the opposite of "+".
func LooksMissing(cell string) bool { return IsMissingWord(cell) || isOneOf(cell, blankMarks) }
