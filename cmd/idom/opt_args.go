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

// rewriteOptArguments accepts habits of LLVM's tools, such as -j4 and a pass as a flag, and gives hints for others.
func rewriteOptArguments(flags *flag.FlagSet, args []string) (rewritten []string, err error) {
	var named []string
	hasList, level := false, ""
	for i := 0; i < len(args); i++ {
		arg := args[i]
		name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		hasList = hasList || arg != name && (name == "passes" || name == "p")
		known := flags.Lookup(name)
		if arg != name && known != nil && name[0] == 'O' {
			level = name
		}
		switch {
		case arg == "--":
			rewritten, i = append(rewritten, args[i:]...), len(args)
		case known != nil && arg[0] == '-' && !hasValue && !isBoolFlag(known) && i+1 < len(args): // its value may look like anything
			rewritten, i = append(rewritten, arg, args[i+1]), i+1
		case arg != name && (name == "print-after" || name == "print-before" || name == "print-before-all"):
			return nil, usagef("there is no -%s; -print-changed and -print-after-all show what the passes do", name)
		case arg != name && name == "print-changed" && strings.HasSuffix(arg, "=quiet"): // ours is always quiet
			rewritten = append(rewritten, "-print-changed")
		case known != nil || !strings.HasPrefix(arg, "-") || hasValue || name == "" || name == "h" || name == "help":
			rewritten = append(rewritten, arg)
		case name[0] == 'j' && strings.Trim(name[1:], "0123456789") == "":
			rewritten = append(rewritten, "-j="+name[1:])
		case strings.Trim(name, "Oo0123456789") == "" && strings.ContainsAny(name[:1], "Oo"):
			return nil, usagef("there is no %s; the levels are -O0, -O1 and -O2", arg)
		default:
			if _, err := pass.Parse(name); err != nil {
				return nil, usagef("%s is neither a flag nor a pass\n%v", arg, err)
			}
			named = append(named, name)
		}
	}
	if len(named) == 0 {
		return rewritten, nil
	}
	if level != "" {
		return nil, usagef("give -%s or -%s, not both; -passes='default<%[1]s>,%[3]s' runs one after the other", level, named[0], strings.Join(named, ","))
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
