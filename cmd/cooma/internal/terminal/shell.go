package terminal

import (
	"strings"

	"github.com/cooma/cooma/internal/diagnostic"
)

// ShellWords joins words so that they can be pasted into a shell.
func ShellWords(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = diagnostic.ShellWord(word)
	}
	return strings.Join(quoted, " ")
}

// CommandLine writes a command on some paths.
func CommandLine(subcommand string, paths ...string) string {
	words := []string{"cooma", subcommand}
	for _, path := range paths {
		if strings.HasPrefix(path, "-") {
			path = "./" + path
		}
		words = append(words, path)
	}
	return ShellWords(words)
}
