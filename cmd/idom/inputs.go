package main

import (
	"errors"
	"flag"
	"fmt"
	"regexp"

	"github.com/idom-go/idom/cfg/graphfile"
	"github.com/idom-go/idom/cmd/idom/internal/input"
)

// inputFlags are the flags of every command that takes functions and graphs.
type inputFlags struct{ loader input.Loader }

func declareInputFlags(flags *flag.FlagSet) *inputFlags {
	in := &inputFlags{}
	in.declareFilter(flags)
	in.declareTags(flags)
	flags.StringVar(&in.loader.Graphs.Entry, "entry", "", "the entry `vertex` of a graph file, by name or label (default: the one that its compiler marks, or the first that reaches all)")
	flags.StringVar(&in.loader.Graphs.Encoding, "encoding", "", "the `code page` of a graph file that is not Unicode (default: windows-1252)")
	flags.Func("header", "whether an edge list starts with column names: `yes` or no (default: detect)", func(answer string) error {
		header, ok := map[string]graphfile.Header{"yes": graphfile.HasHeader, "no": graphfile.NoHeader}[answer]
		if !ok {
			return errors.New("say yes or no")
		}
		in.loader.Graphs.Header = header
		return nil
	})
	flags.BoolVar(&in.loader.Go.Tests, "test", false, "take the tests of Go packages too")
	return in
}

func (in *inputFlags) declareFilter(flags *flag.FlagSet) {
	declareRegexp(flags, &in.loader.Filter, "take only the functions whose names match this `regexp`")
}

func declareRegexp(flags *flag.FlagSet, filter **regexp.Regexp, usage string) {
	flags.Func("func", usage, compileTo(filter))
}

// compileTo returns the setter of a flag whose value is a regular expression.
func compileTo(filter **regexp.Regexp) func(string) error {
	return func(pattern string) (err error) {
		*filter, err = regexp.Compile(pattern)
		return err
	}
}

func (in *inputFlags) declareTags(flags *flag.FlagSet) {
	flags.StringVar(&in.loader.Go.Tags, "tags", "", "the build `tags` for Go packages, with commas between them")
}

// each calls visit with every function of the inputs. It reports the inputs
// that cannot be read and goes on, and then returns errReported.
func (in *inputFlags) each(inputs []string, visit func(*input.Func) error) error {
	if len(inputs) == 0 {
		return usagef("give one or more inputs, or - for standard input")
	}
	var outcome error
	visited := false
	in.loader.Note = complain
	in.loader.Fail = func(err error) { complain(err); outcome = errReported }
	in.loader.Visit = func(f *input.Func) error { visited = true; return visit(f) }
	if err := in.loader.Load(inputs); err != nil {
		return err
	}
	if outcome != nil || visited {
		return outcome
	}
	if in.loader.Filter != nil {
		return fmt.Errorf("idom: no function matches -func %s", in.loader.Filter)
	}
	complain(errors.New("idom: note: the input defines no function"))
	return nil
}
