package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/output"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/kv"
)

// summarise shows lines about a command's rows on standard error, and keeps them for an HTML report.
func summarise(cmd *cobra.Command, out *output.Destination, lines ...*diagnostic.Diagnostic) {
	for _, line := range lines {
		if line.Severity == diagnostic.Warning {
			summariseAs(cmd, out, line, "warning: %s")
		} else {
			summariseAs(cmd, out, line, "%s")
		}
	}
}

func summariseAs(cmd *cobra.Command, out *output.Destination, line *diagnostic.Diagnostic, layout string) {
	out.Summary = append(out.Summary, strings.Replace(layout, "%s", line.Message().ForCommand(), 1))
	terminal.TellAs(cmd, line, layout)
}

// warnOfUnknownNames gives one warning for all the names in a filter's lists that none of the stores has.
func warnOfUnknownNames(cmd *cobra.Command, out *output.Destination, f kv.Filter, stores ...*kv.Store) error {
	given := slices.Concat(f.AnyVertices, f.AnyItems, f.WithoutItems)
	if len(given) == 0 {
		return nil
	}
	var unknown []string
	for i, store := range stores {
		lacked, err := store.UnknownNames(f)
		if err != nil {
			return err
		}
		if i > 0 {
			slices.Sort(unknown)
			lacked = slices.DeleteFunc(lacked, func(name string) bool {
				_, lackedBefore := slices.BinarySearch(unknown, name)
				return !lackedBefore
			})
		}
		unknown = lacked
	}
	if len(unknown) > 0 {
		slices.Sort(given)
		summarise(cmd, out, terminal.UnknownNames(unknown, len(slices.Compact(given)), len(stores)))
	}
	return nil
}

func writeCount(out *output.Destination, count int64) error {
	return out.Write(func(w io.Writer, _ int) error {
		_, err := fmt.Fprintln(w, count)
		return err
	})
}
