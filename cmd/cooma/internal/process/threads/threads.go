// Package threads keeps the process's threads small under ulimit -v and -d.
//
// A plain go build links the C library, which then makes the threads. Each gets a stack as large as ulimit -s, and
// may reserve another 64 MiB of addresses for malloc. Both can be changed only before a program starts, so this
// package starts it again. It imports so little that it is initialised before other packages start threads.
package threads

// StackBytes is what each thread takes outside Go's heap. Without the C library that is nothing.
var StackBytes int64
