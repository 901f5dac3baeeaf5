package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/idom-go/idom/cmd/idom/internal/census"
	"github.com/idom-go/idom/cmd/idom/internal/names"
	"github.com/idom-go/idom/cmd/idom/internal/view"
	"github.com/idom-go/idom/internal/textfile"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp"
	"github.com/idom-go/idom/ssa/llvm/pass"
)

var optCommand = command{
	name:     "opt",
	summary:  "optimise LLVM IR",
	operands: "[FILE.ll]",
	example:  "idom opt -O1 prog.ll -o out.ll",
	rewrite:  rewriteOptArguments,
	setup: func(flags *flag.FlagSet) func([]string) error {
		o := optFlags{watcher: watcher{bisectLimit: -1, historian: historian{of: map[*llvm.Symbol]*view.History{}}}}
		flags.StringVar(&o.passes, "passes", "", "the `list` of passes to run, with commas between them")
		flags.StringVar(&o.passes, "p", "", "the same `list` as -passes")
		flags.Var(levelFlag{&o.level, "O0"}, "O0", "inline only what is alwaysinline")
		flags.Var(levelFlag{&o.level, "O1"}, "O1", "optimise: the same as -passes='default<O1>'")
		flags.Var(levelFlag{&o.level, "O2"}, "O2", "optimise memory and loops too: the same as -passes='default<O2>'")
		flags.Var(levelFlag{&o.level, "O3"}, "O3", "the same as -O2, with a note")
		for _, level := range []string{"Os", "Oz"} {
			flags.Var(levelFlag{&o.level, level}, level, "the same as -O1, with a note")
		}
		flags.StringVar(&o.output, "o", "-", "the output `file`, which may be the input")
		flags.BoolVar(&o.text, "S", false, "write text, which is the only format, even to a file named .bc")
		flags.BoolVar(&o.noOutput, "disable-output", false, "run the passes but write nothing")
		flags.BoolVar(&o.verifyEach, "verify-each", false, "verify each function and its live analyses after every pass")
		flags.BoolVar(&o.verifyRun, "verify-run", false, "interpret the module before and after, and name the pass that changes what it does")
		flags.BoolVar(&o.stats, "stats", false, "report the time and the changes of each pass on standard error")
		flags.BoolVar(&o.stats, "time-passes", false, "the same as -stats")
		flags.Func("pass-remarks", "say what the passes whose names match this `regexp` have done", compileTo(&o.remarks))
		flags.Func("pass-remarks-missed", "say what the passes whose names match this `regexp` have not done, and why",
			compileTo(&o.missed))
		flags.BoolVar(&o.printAll, "print-after-all", false, "print each function on standard error after every pass")
		flags.BoolVar(&o.printChanged, "print-changed", false, "print each function on standard error after every pass that changes it")
		flags.StringVar(&o.page, "html", "", "write a `page` that shows functions after each pass that changes them")
		flags.StringVar(&o.folder, "record", "", "write the branch edits of each function to a trace in this `folder`, for idom replay")
		declareRegexp(flags, &o.filter, "show only the functions whose names match this `regexp`, for -html, -record and the -print flags")
		flags.IntVar(&o.bisectLimit, "opt-bisect-limit", -1, "number the runs of passes on standard error, and skip those after the first `N`")
		flags.IntVar(&o.workers, "j", 0, "work on `N` functions at once (default: one for each CPU)")
		flags.BoolVar(&o.list, "list", false, "describe the passes and stop")
		return o.run
	},
}

type optFlags struct {
	passes, level, output                   string
	text, noOutput, verifyEach, stats, list bool
	verifyRun                               bool
	workers                                 int
	remarks, missed                         *regexp.Regexp
	census                                  census.Census
	watcher
}

func (o *optFlags) run(operands []string) error {
	input := "-"
	switch {
	case o.list:
		return printText(listOfPasses())
	case len(operands) > 1:
		return usagef("give one input file; the output file goes after -o")
	case o.workers < 0:
		return usagef("-j cannot be negative")
	case o.output == "":
		return usagef("-o needs a file name, or - for standard output")
	case o.level != "" && o.passes != "":
		return usagef("give -%s or -passes, not both; in -passes, default<%[1]s> stands for it", o.level)
	case len(operands) == 1:
		input = operands[0]
	}
	if err := o.checkWatching(input); err != nil {
		return err
	}
	pipeline, err := o.pipeline()
	if err != nil {
		return err
	}
	if o.workers > 0 && pipeline.NeedsModule() { // reading and writing a whole module are parallel too
		runtime.GOMAXPROCS(min(o.workers, runtime.GOMAXPROCS(0)))
	}
	isWhole := pipeline.NeedsModule() || o.verifyRun
	src, err := readTuned(input, isWhole)
	if err != nil {
		return err
	}
	if o.folder != "" {
		if err := o.makeFolder(); err != nil {
			return err
		}
	}
	name := textfile.Name(input)
	err = o.write(len(src), func(w io.Writer) error {
		if isWhole {
			return o.runOnModule(w, name, src, pipeline)
		}
		return o.runOnFunctions(w, name, src, pipeline)
	})
	if err == nil && strings.TrimSpace(o.passes) != "" {
		reportCensus(&o.census, name, src, o.passes != "default<O0>")
	}
	for _, warning := range pipeline.Warnings() {
		complain(errors.New(names.Brief(warning.Error())))
	}
	for _, remark := range pipeline.Remarks() {
		complain(remark)
	}
	if err == nil && o.stats {
		err = pipeline.WriteStats(os.Stderr)
	}
	if err == nil && o.page != "" {
		err = o.writePage()
	}
	if err == nil && o.folder != "" {
		err = o.writeTraces()
	}
	return err
}

func listOfPasses() string {
	var list strings.Builder
	for _, p := range append(pass.List(), pass.ListModulePasses()...) {
		fmt.Fprintf(&list, "%-17s %s\n", p.Name, p.Summary)
	}
	return list.String()
}

func (o *optFlags) checkWatching(input string) error {
	switch {
	case o.filter != nil && o.page == "" && o.folder == "" && !o.printAll && !o.printChanged:
		return usagef("-func chooses what -html, -record and the -print flags show; the passes run on every function")
	case o.folder != "" && o.level == "" && o.passes == "":
		return usagef("-record writes down what passes do, so give -O2 or -passes too")
	case o.page == "":
	case o.page == "-", textfile.Same(o.page, input), textfile.Same(o.page, o.output), filepath.Clean(o.page) == filepath.Clean(o.output):
		return usagef("-html needs a file of its own")
	case o.level == "" && o.passes == "":
		return usagef("-html shows what passes do, so give -O2 or -passes too")
	}
	return nil
}

func (o *optFlags) pipeline() (*pass.Pipeline, error) {
	if o.level != "" {
		o.passes = "default<" + o.level + ">"
	}
	pipeline, err := pass.Parse(o.passes)
	if err != nil {
		return nil, usageError(err.Error())
	}
	notes := pipeline.Notes()
	if strings.EqualFold(filepath.Ext(o.output), ".bc") && !o.text && !o.noOutput {
		notes = append(notes, o.output+" gets text, not bitcode; run llvm-as on it, or name it .ll")
	}
	for _, note := range notes {
		complain(errors.New("idom opt: note: " + note))
	}
	if o.isWatching() {
		o.workers, pipeline.Around = 1, o.around
	}
	pipeline.VerifyEach, pipeline.Timed, pipeline.Workers, pipeline.ReuseMemory = o.verifyEach, o.stats, o.workers, true
	pipeline.RemarksOf, pipeline.MissedRemarksOf = o.remarks, o.missed
	return pipeline, nil
}

// runOnFunctions holds only the functions that are in work.
func (o *optFlags) runOnFunctions(w io.Writer, name string, src []byte, pipeline *pass.Pipeline) error {
	defer o.showProgress(pipeline)()
	opts := llvm.Options{Workers: o.workers, ReuseMemory: true, Warn: func(warning *llvm.Error) { complain(warning) }}
	return llvm.Transform(w, name, src, opts, func(f *llvm.Func) error {
		o.census.Add(f.Symbol())
		return pipeline.Run(f)
	})
}

func (o *optFlags) runOnModule(w io.Writer, name string, src []byte, pipeline *pass.Pipeline) error {
	stop := o.showProgress(pipeline)
	m, err := llvm.Open(name, src)
	if err == nil {
		m.VerifyOnWrite = false // -verify-each has done so, for those who will pay for it
		err = o.runPipeline(pipeline, m)
	}
	stop()
	if err != nil {
		return err
	}
	for _, warning := range m.Warnings() {
		complain(warning)
	}
	o.census.AddModule(m)
	if w != nil {
		_, err = m.WriteTo(w)
	}
	return err
}

func (o *optFlags) runPipeline(pipeline *pass.Pipeline, m *llvm.Module) error {
	if !o.verifyRun {
		return pipeline.RunModule(m)
	}
	err := pipeline.VerifyRun(context.Background(), m, interp.Options{})
	if _, ok := errors.AsType[*pass.Miscompile](err); ok {
		complain(fmt.Errorf("idom opt: %w", err))
		return errFinding
	} else if errors.Is(err, interp.ErrInconclusive) {
		return fmt.Errorf("idom opt: %w", err)
	}
	return err
}

// write delivers all that transform produces, or nothing if it fails.
func (o *optFlags) write(sizeHint int, transform func(io.Writer) error) error {
	if o.noOutput {
		return transform(nil)
	}
	return writeWhole("opt", o.output, sizeHint, transform)
}
