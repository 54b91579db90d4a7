package terminal

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

var plainWord = regexp.MustCompile(`^[A-Za-z0-9_@%+:,./-][A-Za-z0-9_@%+=:,./-]*$`)

// ShellWords joins words so that they can be pasted into a shell.
func ShellWords(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		switch {
		case plainWord.MatchString(word):
			quoted[i] = word
		case encode.Printable(word) == word:
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		default:
			quoted[i] = "$'" + encode.Printable(strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace(word)) + "'"
		}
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

// Options returns the flags that say what a store's run mines.
func Options(info kv.Info) []string {
	words := []string{"--algorithm", info.Algorithm, "--min-size", strconv.Itoa(info.MinSize), "--min-items", strconv.Itoa(info.MinItems)}
	if info.Shards > 1 {
		words = append(words, "--shard", strconv.Itoa(info.Shard)+"/"+strconv.Itoa(info.Shards))
	}
	return append(words, Conditions(info)...)
}

// Conditions returns the flags that narrowed a store, beyond its two thresholds.
func Conditions(info kv.Info) (words []string) {
	if info.MinDegree > 0 {
		words = append(words, "--min-degree", strconv.Itoa(info.MinDegree))
	}
	if info.MaxSize > 0 {
		words = append(words, "--max-size", strconv.Itoa(info.MaxSize))
	}
	for _, name := range info.WithVertices {
		words = append(words, "--with-vertex", name)
	}
	for _, name := range info.WithItems {
		words = append(words, "--with-item", name)
	}
	return words
}
