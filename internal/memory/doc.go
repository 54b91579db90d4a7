// Package memory says what a graph takes, and refuses with a message what the process cannot hold: Go cannot
// recover from a failed allocation, and a container ends a process without any message.
//
// The limit is the process's, and only the command sets it. Without one nothing is refused.
package memory
