// Package checkpoint mines an instance into a store, on all cores and resumably.
//
// [Mine] starts a run and [Resume] continues one from the store alone. Whatever
// stops a run (its context, a limit, a fault, a kill or a power cut), running
// again ends with exactly the connectors of an unbroken run. Package kv reads them.
//
// The package never prints: see [RunOptions.Progress].
package checkpoint
