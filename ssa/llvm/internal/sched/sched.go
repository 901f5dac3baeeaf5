// Package sched spreads work over goroutines so that neither the result nor the error depends on their number.
// A panic or a runtime.Goexit in the work is carried, as an error, to the goroutine that asked for the work.
package sched

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
)

// Workers returns the number of workers to use: one for each CPU, unless a number was asked for.
func Workers(asked int) int {
	if asked <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return asked
}

var errGoexit = errors.New("runtime.Goexit was called")

type panicked struct{ error }

// Panicked turns what recover returned into an error for [Resume]. where names the work.
func Panicked(value any, where string) error {
	return panicked{fmt.Errorf("%v\n\nin %s:\n%s", value, where, debug.Stack())}
}

// Resume repeats the panic or the Goexit that err carries, if any.
func Resume(err error) {
	if p, ok := err.(panicked); ok {
		panic(p.error)
	}
	if err == errGoexit {
		runtime.Goexit()
	}
}
