package terminal

import (
	"slices"

	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

// StoreSteps returns the commands that made a store and its labels, for a report.
func StoreSteps(title, dir string, info kv.Info, view *kv.View) []report.Step {
	mine := report.Step{
		Title:   title,
		Command: ShellWords(slices.Concat([]string{"cooma", "mine", dir}, info.Input, Options(info))),
	}
	if info.Input == nil {
		mine.Remark = "It does not record its input files."
	}
	label, words := report.Step{Title: "Its labels"}, []string{"cooma", "label", dir}
	for _, kind := range []struct {
		flag  string
		names *kv.Names
	}{{"--vertices", &view.Vertices}, {"--items", &view.Items}} {
		if !kind.names.Labelled() {
			continue
		}
		input := kind.names.LabelInput()
		if input == nil {
			input, label.Remark = []string{kind.flag, "FILE"}, "The store does not record which file that was."
		}
		words = append(words, input...)
		label.Command = ShellWords(words)
	}
	if label.Command == "" {
		return []report.Step{mine}
	}
	return []report.Step{mine, label}
}

// RowsStep returns the command that chose a report's rows, given the words after cooma.
func RowsStep(words []string) report.Step {
	return report.Step{Title: "These rows", Command: "cooma " + ShellWords(words)}
}
