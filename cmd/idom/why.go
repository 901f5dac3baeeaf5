package main

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/idom-go/idom/cmd/idom/internal/explain"
	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/cmd/idom/internal/names"
)

var whyCommand = command{
	name:     "why",
	summary:  "say what must hold for a line of source to run",
	operands: "FILE:LINE... [INPUT...] | -coverprofile PROFILE",
	example:  "idom why testdata/collatz/collatz.go:9",
	setup: func(flags *flag.FlagSet) func([]string) error {
		in, asJSON := &inputFlags{}, declareJSONFlag(flags)
		in.declareFilter(flags)
		in.declareTags(flags)
		profile := flags.String("coverprofile", "",
			"list what kept statements from running, by this `profile` from go test -coverprofile")
		return func(operands []string) error {
			if *profile != "" && (len(operands) > 0 || in.loader.Filter != nil) {
				return usagef("-coverprofile takes one profile, and no lines, inputs or -func")
			}
			if *profile != "" {
				return listGates(*profile, &in.loader, *asJSON)
			}
			lines, inputs, err := splitOperands(operands)
			if err != nil {
				return err
			}
			q := &questions{in: in, inputs: inputs, asJSON: *asJSON}
			return q.answer(lines)
		}
	},
}

var endsInNumber = regexp.MustCompile(`:-?\d+:?$`)

// splitOperands takes the first operand for a line, and each other that looks like one and is no file.
func splitOperands(operands []string) (lines []explain.Line, inputs []string, err error) {
	if len(operands) == 0 {
		return nil, nil, usagef("give a line, as FILE:LINE")
	}
	for i, operand := range operands {
		if _, err := os.Stat(operand); i > 0 && (err == nil || !endsInNumber.MatchString(operand)) {
			inputs = append(inputs, operand)
			continue
		}
		line, err := parseLine(operand)
		if err != nil {
			return nil, nil, err
		}
		lines = append(lines, line)
	}
	return lines, inputs, nil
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
	return line, nil
}

// checkLength refuses a line beyond the end of its file.
func checkLength(line explain.Line) error {
	if info, err := os.Stat(line.File); err != nil || !info.Mode().IsRegular() {
		return nil // debug info can do without it
	}
	text, err := os.ReadFile(line.File)
	if lines := explain.CountLines(text); err == nil && line.Number > lines {
		err = fmt.Errorf("%s: the file ends at line %d", line, lines)
	}
	return err
}

func isLLVMFile(path string) bool {
	extension := filepath.Ext(strings.TrimSuffix(path, ".gz"))
	return path == "-" || extension == ".ll" || extension == ".bc"
}

// questions answers for several lines from one reading of the inputs.
type questions struct {
	in     *inputFlags
	inputs []string
	asJSON bool

	packages []*packages.Package // of Go, so far
	searches map[explain.Line]*explain.Search
	program  *explain.Program
	unread   error           // why some of the IR was not read
	said     map[string]bool // several lines may give rise to one message
}

// answer takes the lines in turn, and goes on after one that has no answer.
func (q *questions) answer(lines []explain.Line) error {
	q.said = map[string]bool{}
	q.searches = map[explain.Line]*explain.Search{}
	hasIR := slices.ContainsFunc(q.inputs, isLLVMFile)
	for _, line := range lines {
		if filepath.Ext(line.File) == ".go" && !hasIR {
			continue
		}
		if len(q.inputs) == 0 {
			return usagef("%s is not Go, so give its IR too, with debug info: clang -g -S -emit-llvm %[1]s", line.File)
		}
		q.searches[line] = &explain.Search{Line: line}
	}
	if len(q.searches) > 0 {
		q.unread = q.readIR()
	}
	var outcome error
	for _, line := range lines {
		findings, err := q.ask(line)
		if err != nil {
			q.complainOnce(err)
			outcome = errReported
		}
		if err := q.print(findings, line); err != nil {
			return err
		}
	}
	return outcome
}

func (q *questions) complainOnce(err error) {
	if !errors.Is(err, errReported) && !q.said[err.Error()] {
		q.said[err.Error()] = true
		complain(err)
	}
}

func (q *questions) ask(line explain.Line) ([]explain.Finding, error) {
	if err := checkLength(line); err != nil {
		return nil, err
	}
	if search := q.searches[line]; search != nil {
		return q.askLLVM(search)
	}
	return q.askGo(line)
}

func (q *questions) askGo(line explain.Line) ([]explain.Finding, error) {
	if !explain.Holds(q.packages, line.File) {
		q.in.loader.Fail = q.complainOnce
		loaded, err := q.in.loader.PackagesOf(line.File, q.inputs)
		if err != nil {
			return nil, err
		}
		if len(loaded) == 0 {
			return nil, errReported
		}
		q.packages = append(q.packages, loaded...)
	}
	finding, err := explain.InGo(line, q.packages)
	if err != nil {
		return nil, err
	}
	return []explain.Finding{finding}, nil
}

// readIR reads every function, as any may be a wrapper that never returns. -func chooses only those that are searched.
func (q *questions) readIR() error {
	filter, matched := q.in.loader.Filter, false
	q.in.loader.Filter, q.program = nil, explain.NewProgram()
	searches := slices.Collect(maps.Values(q.searches))
	err := q.in.each(q.inputs, func(f *input.Func) error {
		body := f.LLVM()
		if body == nil {
			return nil
		}
		q.program.Add(body)
		if filter == nil || names.Match(filter, f.Name) {
			matched = true
			explain.Visit(body, searches...)
		}
		return nil
	})
	if err == nil && filter != nil && !matched {
		return fmt.Errorf("idom: no function matches -func %s", filter)
	}
	return err
}

func (q *questions) askLLVM(search *explain.Search) ([]explain.Finding, error) {
	findings := search.Findings(q.program)
	for _, file := range search.Changed {
		q.complainOnce(fmt.Errorf("%s: note: the file has changed since it was compiled, "+
			"so lines may have moved and it is not quoted; compile it again", file))
	}
	if search.SawOptimised {
		q.complainOnce(errors.New("idom why: note: the IR is optimised, " +
			"so a condition may be the opposite of the source's; IR from -O0 reads best"))
	}
	switch {
	case q.unread != nil || len(findings) > 0:
		return findings, q.unread
	case !search.SawDebugInfo:
		return nil, errors.New("idom why: the input is not LLVM IR with debug info; compile with -g")
	case !search.SawFile:
		return nil, fmt.Errorf("idom why: no code of the input comes from %s", search.Line.File)
	}
	return []explain.Finding{explain.NoIR}, nil
}

func (q *questions) print(findings []explain.Finding, line explain.Line) error {
	write := explain.Finding.WriteText
	if q.asJSON {
		write = explain.Finding.WriteJSON
	}
	for _, f := range findings {
		if err := write(f, os.Stdout, line); err != nil {
			return err
		}
	}
	return nil
}
