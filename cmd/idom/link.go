package main

import (
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/idom-go/idom/cmd/idom/internal/bitcode"
	"github.com/idom-go/idom/internal/textfile"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/link"
)

var linkCommand = command{
	name:     "link",
	summary:  "link LLVM IR files into one module",
	operands: "FILE.ll...",
	example:  "idom link -internalize=main prog.ll runtime.ll -o whole.ll",
	setup: func(flags *flag.FlagSet) func([]string) error {
		var o linkFlags
		flags.StringVar(&o.output, "o", "-", "the output `file`, which may be an input")
		flags.BoolVar(&o.text, "S", false, "write text, which is the only format, even to a file named .bc")
		flags.Func("internalize", "make all definitions internal but these `names`, with commas between", o.addKept)
		return o.run
	},
}

type linkFlags struct {
	output            string
	text, internalize bool
	keep              []string
}

func (o *linkFlags) addKept(list string) error {
	o.internalize = true
	for name := range strings.SplitSeq(list, ",") {
		if name = strings.TrimSpace(name); name != "" {
			o.keep = append(o.keep, name)
		}
	}
	return nil
}

func (o *linkFlags) run(paths []string) error {
	switch {
	case len(paths) == 0:
		return usagef("give one or more .ll files, or - for standard input")
	case o.output == "":
		return usagef("-o needs a file name, or - for standard output")
	}
	m, err := linkFiles(paths)
	if err != nil {
		return err
	}
	if o.internalize {
		if err := o.checkKept(m); err != nil {
			return err
		}
		link.Internalize(m, o.keep...)
	}
	if strings.EqualFold(filepath.Ext(o.output), ".bc") && !o.text {
		complain(fmt.Errorf("idom link: note: %s gets text, not bitcode; run llvm-as on it, or name it .ll", o.output))
	}
	return writeWhole("link", o.output, 0, func(w io.Writer) error {
		_, err := m.WriteTo(w)
		return err
	})
}

func linkFiles(paths []string) (*llvm.Module, error) {
	modules := make([]*llvm.Module, len(paths))
	for i, path := range paths {
		src, err := bitcode.Read(path)
		if err == nil { // the bodies are parsed as they are verified, on all processors
			modules[i], err = llvm.Open(textfile.Name(path), src)
		}
		if err != nil {
			return nil, err
		}
	}
	return link.Options{Warn: complain}.Link(modules...)
}

// checkKept speaks up at a misspelt name, after which the optimiser would remove the whole program.
func (o *linkFlags) checkKept(m *llvm.Module) error {
	for _, name := range o.keep {
		switch s, extension := m.Lookup(name), filepath.Ext(name); {
		case s != nil && !s.IsDeclaration() && !s.Linkage().IsLocal():
		case extension == ".ll" || extension == ".bc" || name[0] == '-': // llvm-link's flag takes no value
			return usagef("-internalize needs the names to keep, as in -internalize=main, and not %s", name)
		default:
			complain(fmt.Errorf("idom link: warning: -internalize keeps %s, but no input exports that name", name))
		}
	}
	return nil
}
