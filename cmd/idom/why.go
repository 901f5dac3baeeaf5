package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/cmd/idom/internal/explain"
	"github.com/idom-go/idom/cmd/idom/internal/input"
)

var whyCommand = command{
	name:     "why",
	summary:  "say what must hold for a line of source to run",
	operands: "FILE:LINE [INPUT...]",
	example:  "idom why testdata/collatz/collatz.go:9",
	setup: func(flags *flag.FlagSet) func([]string) error {
		in, asJSON := &inputFlags{}, declareJSONFlag(flags)
		in.declareFilter(flags)
		in.declareTags(flags)
		return func(operands []string) error {
			if len(operands) == 0 {
				return usagef("give a line, as FILE:LINE")
			}
			line, err := parseLine(operands[0])
			if err != nil {
				return err
			}
			ask := askLLVM
			if filepath.Ext(line.File) == ".go" && !hasLLVM(operands[1:]) {
				ask = askGo
			}
			findings, err := ask(in, line, operands[1:])
			return cmp.Or(printFindings(findings, line, *asJSON), err)
		}
	},
}

// parseLine takes a column too, as compilers and editors print one, and ignores it.
func parseLine(operand string) (line explain.Line, err error) {
	line.File = strings.TrimSuffix(operand, ":")
	for range 2 {
		i := strings.LastIndexByte(line.File, ':')
		if n, err := strconv.Atoi(line.File[i+1:]); err == nil && i > 0 {
			line.File, line.Number = line.File[:i], n
		}
	}
	if line.Number < 1 {
		return line, usagef("%q is not FILE:LINE, with lines counted from 1", operand)
	}
	if info, err := os.Stat(line.File); err != nil || !info.Mode().IsRegular() {
		return line, nil // debug info can do without it
	}
	text, err := os.ReadFile(line.File)
	if lines := explain.CountLines(text); err == nil && line.Number > lines {
		err = fmt.Errorf("%s: the file ends at line %d", line, lines)
	}
	return line, err
}

func hasLLVM(inputs []string) bool {
	return slices.ContainsFunc(inputs, func(path string) bool {
		return path == "-" || strings.HasSuffix(strings.TrimSuffix(path, ".gz"), ".ll")
	})
}

func askGo(in *inputFlags, line explain.Line, patterns []string) ([]explain.Finding, error) {
	in.loader.Fail = complain
	loaded, err := in.loader.PackagesOf(line.File, patterns)
	if err != nil {
		return nil, err
	}
	if len(loaded) == 0 {
		return nil, errReported
	}
	finding, err := explain.InGo(line, loaded)
	if err != nil {
		return nil, err
	}
	return []explain.Finding{finding}, nil
}

func askLLVM(in *inputFlags, line explain.Line, inputs []string) ([]explain.Finding, error) {
	if len(inputs) == 0 {
		return nil, usagef("%s is not Go, so give its IR too, with debug info: clang -g -S -emit-llvm %[1]s", line.File)
	}
	search := explain.Search{Line: line}
	err := in.each(inputs, func(f *input.Func) error {
		if body := f.LLVM(); body != nil {
			search.Visit(body)
		}
		return nil
	})
	for _, file := range search.Changed {
		complain(fmt.Errorf("%s: note: the file has changed since it was compiled, so lines may have moved and it is not quoted; compile it again", file))
	}
	switch {
	case search.SawOptimised:
		complain(errors.New("idom why: note: the IR is optimised, so a condition may be the opposite of the source's; IR from -O0 reads best"))
	case err != nil || len(search.Findings) > 0:
	case !search.SawDebugInfo:
		err = errors.New("idom why: the input is not LLVM IR with debug info; compile with -g")
	case !search.SawFile:
		err = fmt.Errorf("idom why: no code of the input comes from %s", line.File)
	default:
		return []explain.Finding{explain.NoIR}, nil
	}
	return search.Findings, err
}

func printFindings(findings []explain.Finding, line explain.Line, asJSON bool) (err error) {
	for _, f := range findings {
		if asJSON {
			err = cmp.Or(err, f.WriteJSON(os.Stdout))
		} else {
			err = cmp.Or(err, f.WriteText(os.Stdout, line))
		}
	}
	return err
}
