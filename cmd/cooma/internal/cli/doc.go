// Package cli is what several commands share: flags, the forms of arguments, usage errors and the opening of a store.
// It reads no input file and writes no result.
package cli
