// Command idom transforms LLVM IR and analyses control flow on live dominator
// trees. Run "idom help" for the commands; docs/cli.md is the manual.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/idom-go/idom/internal/textfile"
)

// A command is one verb of the command line.
type command struct {
	name     string
	summary  string
	operands string // as the usage line shows them
	example  string

	// setup declares the command's flags and returns what runs it.
	setup func(flags *flag.FlagSet) func(operands []string) error
	// rewrite, if not nil, turns arguments that package flag would refuse into ones that it takes.
	rewrite func(flags *flag.FlagSet, args []string) ([]string, error)
}

var commands = []command{
	optCommand,
	ccCommand,
	cxxCommand,
	linkCommand,
	runCommand,
	verifyCommand,
	domCommand,
	postdomCommand,
	dfCommand,
	cdgCommand,
	loopsCommand,
	reducibleCommand,
	cutsCommand,
	structureCommand,
	whyCommand,
	viewCommand,
	replayCommand,
	studyCommand,
	versionCommand,
}

// errFinding ends a check that ran properly and has reported what it found.
var errFinding = errors.New("the check found something")

// errReported ends a command that has reported its bad input itself.
var errReported = errors.New("bad input")

// A usageError is a mistake on the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

func main() {
	respectAddressSpace()
	args := os.Args[1:]
	// Some tools take only one path for their compiler.
	if name := strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe"); name == "idom-cc" || name == "idom-c++" {
		args = append([]string{strings.TrimPrefix(name, "idom-")}, args...)
	}
	os.Exit(run(args))
}

func run(args []string) (status int) {
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, listOfCommands())
		return 2
	}
	name := args[0]
	switch strings.TrimLeft(name, "-") {
	case "h", "help":
		if len(args) == 1 {
			return printHelp(listOfCommands())
		}
		return run([]string{args[1], "-h"})
	case "version":
		name = "version"
	}
	for _, c := range commands {
		if c.name == name {
			return c.execute(args[1:])
		}
	}
	complain(fmt.Errorf("idom: unknown command %q; run 'idom help' for a list", name))
	return 2
}

func (c command) execute(args []string) (status int) {
	defer func() {
		if fault := recover(); fault != nil {
			complain(fmt.Errorf("idom %s: internal error, please report it: %v\n%s", c.name, fault, debug.Stack()))
			status = 2
		}
	}()
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	action := c.setup(flags)
	operands, err := c.parse(flags, args)
	if err == nil {
		err = action(operands)
	}
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	switch _, isUsage := errors.AsType[usageError](err); {
	case err == nil:
		return 0
	case errors.Is(err, flag.ErrHelp):
		return printHelp(c.help(flags))
	case errors.Is(err, errFinding):
		return 1
	case isUsage:
		complain(fmt.Errorf("idom %s: %w\nrun 'idom %s -h' for usage", c.name, err, c.name))
	case !errors.Is(err, errReported):
		complain(err)
	}
	return 2
}

// parse parses flags that may stand before or after the operands.
func (c command) parse(flags *flag.FlagSet, args []string) (operands []string, err error) {
	if c.rewrite != nil {
		args, err = c.rewrite(flags, args)
	}
	if err != nil {
		return nil, err
	}
	for len(args) > 0 {
		if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
			return nil, err
		} else if err != nil {
			return nil, usageError(err.Error())
		}
		rest := flags.Args()
		if used := len(args) - len(rest); len(rest) == 0 || used > 0 && args[used-1] == "--" {
			return append(operands, rest...), nil
		}
		operands, args = append(operands, rest[0]), rest[1:]
	}
	return operands, nil
}

// complain prints a message, which may quote the user's text, on standard error.
func complain(err error) {
	for line := range strings.SplitSeq(err.Error(), "\n") {
		fmt.Fprintln(os.Stderr, textfile.Printable(strings.ReplaceAll(line, "\t", "    ")))
	}
}

// printText writes to standard output. A full disk is an error like any other.
func printText(text string) error {
	if _, err := io.WriteString(os.Stdout, text); err != nil {
		return fmt.Errorf("idom: %w", err)
	}
	return nil
}

// printHelp returns the exit status.
func printHelp(text string) int {
	if err := printText(text); err != nil {
		complain(err)
		return 2
	}
	return 0
}

func listOfCommands() string {
	var list strings.Builder
	list.WriteString("idom transforms LLVM IR and analyses control flow on live dominator trees.\n\n")
	list.WriteString("usage: idom COMMAND [flags] [files]\n\n")
	for _, c := range commands {
		fmt.Fprintf(&list, "  %-10s %s\n", c.name, c.summary)
	}
	list.WriteString("\nRun 'idom COMMAND -h' for a command's flags and an example.\n")
	return list.String()
}

func (c command) help(flags *flag.FlagSet) string {
	var help strings.Builder
	usage := strings.TrimSpace("idom " + c.name + " [flags] " + c.operands)
	fmt.Fprintf(&help, "idom %s: %s\n\nusage: %s\n\n", c.name, c.summary, usage)
	flags.SetOutput(&help)
	flags.PrintDefaults()
	fmt.Fprintf(&help, "\nexample:\n  %s\n", c.example)
	return help.String()
}
