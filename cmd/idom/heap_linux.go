package main

import (
	"math"
	"os"
	"runtime/debug"
	"syscall"
)

// respectAddressSpace makes the collector work harder as the heap nears a cap such as
// ulimit -v sets. Left alone, it lets the heap double, and the run dies with half of it garbage.
func respectAddressSpace() {
	var limit syscall.Rlimit
	if os.Getenv("GOMEMLIMIT") == "" && syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil && limit.Cur < math.MaxInt64 {
		debug.SetMemoryLimit(int64(limit.Cur / 5 * 2)) // the runtime reserves much that it never uses
	}
}
