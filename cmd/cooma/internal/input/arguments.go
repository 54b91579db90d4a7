package input

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
)

// inputAnnotation marks the flags that decide what instance is read.
const inputAnnotation = "cooma_input"

// Arguments returns the input flags that the user gave, as words for a command line.
// The files come first, by absolute paths.
func Arguments(cmd *cobra.Command) []string {
	var words []string
	files := map[string][]string{}
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if _, ok := f.Annotations[inputAnnotation]; !ok {
			return
		}
		values := []string{f.Value.String()}
		if list, ok := f.Value.(interface{ GetSlice() []string }); ok {
			values = list.GetSlice()
		}
		if f.Value.Type() == "stringSlice" { // one value in CSV, which is how the flag reads it
			values = []string{strings.TrimSuffix(strings.TrimPrefix(f.Value.String(), "["), "]")}
		}
		for _, value := range values {
			switch {
			case cli.NamesFile(f):
				files[f.Name] = append(files[f.Name], "--"+f.Name, absolutePath(value))
			case f.Value.Type() != "bool":
				words = append(words, "--"+f.Name, value)
			case value == "true":
				words = append(words, "--"+f.Name)
			}
		}
	})
	return slices.Concat(files["from"], files["edges"], files["items"], files["aliases"], words)
}

func absolutePath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil && path != "-" && path != "" {
		return absolute
	}
	return path
}
