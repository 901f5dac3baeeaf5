package main

import (
	"flag"

	"github.com/idom-go/idom/cmd/idom/internal/bitcode"
	"github.com/idom-go/idom/internal/textfile"
	"github.com/idom-go/idom/ssa/llvm"
)

var verifyCommand = command{
	name:     "verify",
	summary:  "check LLVM IR files: functions, globals and attributes",
	operands: "FILE.ll...",
	example:  "idom verify prog.ll",
	setup:    func(*flag.FlagSet) func([]string) error { return verifyFiles },
}

// verifyFiles checks every file, whatever became of those before it.
func verifyFiles(paths []string) (outcome error) {
	if len(paths) == 0 {
		return usagef("give one or more .ll files, or - for standard input")
	}
	for _, path := range paths {
		findings, err := verifyFile(path)
		for _, finding := range findings {
			complain(finding)
		}
		if err != nil {
			complain(err)
			outcome = errReported
		} else if len(findings) > 0 && outcome == nil {
			outcome = errFinding
		}
	}
	return outcome
}

func verifyFile(path string) ([]*llvm.Error, error) {
	src, err := bitcode.Read(path)
	if err != nil {
		return nil, err
	}
	return llvm.Verify(textfile.Name(path), src)
}
