// Package process tunes the process: signals, its limits, the garbage collector, huge pages and profiles.
// It knows no graph and no store, and the library never does these things.
package process
