package main

import (
	"errors"
	"flag"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/pass"
)

// A levelFlag is one of -O0, -O1 and so on. The last that is given counts.
type levelFlag struct {
	chosen *string
	level  string
}

func (levelFlag) IsBoolFlag() bool { return true }
func (levelFlag) String() string   { return "" }

func (f levelFlag) Set(value string) error {
	if value != "true" {
		return errors.New("it takes no value")
	}
	*f.chosen = f.level
	return nil
}

// rewriteOptArguments accepts two habits of LLVM's tools: -j4, and a pass as a flag, such as -mem2reg.
func rewriteOptArguments(flags *flag.FlagSet, args []string) (rewritten []string, err error) {
	var named []string
	hasList := false
	for i := 0; i < len(args); i++ {
		arg := args[i]
		name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		hasList = hasList || arg != name && (name == "passes" || name == "p")
		switch known := flags.Lookup(name); {
		case arg == "--":
			rewritten, i = append(rewritten, args[i:]...), len(args)
		case known != nil && arg[0] == '-' && !hasValue && !isBoolFlag(known) && i+1 < len(args): // its value may look like anything
			rewritten, i = append(rewritten, arg, args[i+1]), i+1
		case known != nil || !strings.HasPrefix(arg, "-") || hasValue || name == "":
			rewritten = append(rewritten, arg)
		case name[0] == 'j' && strings.Trim(name[1:], "0123456789") == "":
			rewritten = append(rewritten, "-j="+name[1:])
		case isPass(name):
			named = append(named, name)
		default:
			rewritten = append(rewritten, arg)
		}
	}
	if len(named) == 0 {
		return rewritten, nil
	}
	if hasList {
		return nil, usagef("-%s is a pass: put it in the list of -passes", named[0])
	}
	return append([]string{"-passes=" + strings.Join(named, ",")}, rewritten...), nil
}

func isBoolFlag(f *flag.Flag) bool {
	value, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && value.IsBoolFlag()
}

func isPass(name string) bool {
	_, err := pass.Parse(name)
	return err == nil
}
