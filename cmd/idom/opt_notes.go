package main

import (
	"fmt"

	"github.com/idom-go/idom/cmd/idom/internal/census"
)

// reportCensus tells the user what the passes have left alone, and what they cannot do.
func reportCensus(c *census.Census, file string, src []byte, meantToOptimise bool) {
	note := func(n int, text string) {
		if n == 1 {
			complain(fmt.Errorf("%s: note: 1 function is %s", file, text))
		} else if n > 1 {
			complain(fmt.Errorf("%s: note: %d functions are %s", file, n, text))
		}
	}
	if meantToOptimise {
		note(c.OptNone(), "marked optnone and left alone; "+
			"clang -O0 marks every function unless it is given -Xclang -disable-O0-optnone")
	}
	note(c.Coroutines(), "still to be split as a coroutine, which idom cannot do and llc needs; "+
		"run LLVM's opt -O0 on the output")
	for _, need := range c.Needs(src) {
		complain(fmt.Errorf("%s: warning: the module still needs LLVM's pass for %s, which neither idom nor llc runs; "+
			"compile the output with clang and the same flags, without -disable-llvm-passes", file, need))
	}
}
