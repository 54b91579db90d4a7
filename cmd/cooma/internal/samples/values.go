package samples

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/ingest"
)

var (
	classes     = map[string]bool{"1": true, "0": false, "yes": true, "no": false, "true": true, "false": false, "case": true, "control": false}
	emptyTraits = []string{"", "na", "n/a", "#n/a", "nan", "-9"} // the last is PLINK's
)

// fold makes the spellings of one value equal. Pandas writes a column of whole numbers with gaps as floats.
func fold(value string) string {
	if whole, isFloat := strings.CutSuffix(value, ".0"); isFloat {
		if _, err := strconv.Atoi(whole); err == nil {
			return whole
		}
	}
	return strings.ToLower(norm.NFC.String(value))
}

// value is one of a trait's, as it first appears.
type value struct {
	text string
	line int
}

// classify says which samples are cases, once all the trait's values are known.
func (t *sampleTable) classify() error {
	var values []value
	seen := map[string]bool{}
	for i, v := range t.values {
		folded := fold(v.text)
		if t.samples[i].Case = classes[folded]; t.flags.caseValue != "" {
			t.samples[i].Case = folded == fold(t.flags.caseValue)
		}
		if !seen[folded] {
			seen[folded], values = true, append(values, v)
		}
	}
	refuse := func(line int, format string, args ...any) error {
		return &ingest.Error{File: t.flags.file.Path, Line: line, Message: fmt.Sprintf(format, args...)}
	}
	const toDrop = "empty the cells of the samples to leave out; --trait picks another column"
	texts, given := make([]string, len(values)), t.flags.caseValue
	for i, v := range values {
		texts[i] = v.text
	}
	odd := slices.IndexFunc(texts, func(text string) bool { _, ok := classes[fold(text)]; return !ok })
	switch {
	case len(values) == 0 || (given == "" && odd < 0):
		return nil
	case given == "":
		remedy := fmt.Sprintf("the column has %s: keep two values and name that of the cases with --case, and %s", someNames(texts), toDrop)
		if len(values) == 2 {
			remedy = fmt.Sprintf("say which are the cases, with %s or %s",
				terminal.ShellWords([]string{"--case", texts[odd]}), terminal.ShellWords([]string{"--case", texts[1-odd]}))
		}
		return refuse(values[odd].line, "the value %.60q in column %s is neither a case nor a control: %s", texts[odd], t.traitTitle(), remedy)
	case !seen[fold(given)]:
		return refuse(0, "--case is %.60q, and column %s has only %s: name one of those, or pick another column with --trait", given, t.traitTitle(), someNames(texts))
	case len(values) > 2:
		return refuse(values[2].line, "the value %.60q is a third in column %s, which has %s: keep two values, and %s", texts[2], t.traitTitle(), someNames(texts), toDrop)
	}
	return nil
}

func (t *sampleTable) traitTitle() string { return t.columns.titles[t.columns.trait] }
