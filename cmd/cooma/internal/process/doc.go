// Package process tunes the process: signals, the garbage collector, huge pages and profiles.
// It knows no graph and no store, and the library never does these things.
package process
