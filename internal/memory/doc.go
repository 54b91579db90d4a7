// Package memory says what a graph takes, and refuses in words what the process has no room for: Go cannot
// recover from a failed allocation, and a container ends a process without a word.
//
// The limit is the process's, and only the command sets it. Without one nothing is refused.
package memory
