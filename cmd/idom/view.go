package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/term"

	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/cmd/idom/internal/report"
	"github.com/idom-go/idom/cmd/idom/internal/view"
	"github.com/idom-go/idom/internal/textfile"
)

// The most functions that an image, and a page, can usefully hold.
const (
	maxSVGFuncs  = 50
	maxHTMLFuncs = 5000
)

var viewCommand = command{
	name:     "view",
	summary:  "draw functions as DOT, SVG or a page to explore",
	operands: "INPUT...",
	example:  "idom view -o sample.html testdata/sample.ll",
	setup: func(flags *flag.FlagSet) func([]string) error {
		v := &viewer{in: declareInputFlags(flags), options: view.Options{Kind: view.Kinds[0], CodeLines: -1}}
		flags.StringVar(&v.output, "o", "-", "the output `file`: .dot, .svg or .html, or - for DOT on standard output")
		flags.Func("show", "the `graph` to draw: cfg (the default), dom, postdom, dj or cdg", v.setKind)
		flags.Func("code", "the most `lines` of code in a block (default: 12 for cfg, else 0)", v.setCodeLines)
		flags.BoolVar(&v.in.loader.Memory, "memory", false, "annotate the code of LLVM functions with Memory SSA, and show all of it")
		flags.DurationVar(&v.timeout, "timeout", 30*time.Second, "the `time` that Graphviz has for all the layouts")
		flags.IntVar(&v.workers, "j", runtime.GOMAXPROCS(0), "the `number` of layouts to run at once")
		return v.run
	},
}

// A viewer is one run of idom view.
type viewer struct {
	in      *inputFlags
	options view.Options
	output  string
	timeout time.Duration
	workers int
}

func (v *viewer) setKind(name string) error {
	i := slices.IndexFunc(view.Kinds, func(k *view.Kind) bool { return k.Name == name })
	if i < 0 {
		return errors.New("choose cfg, dom, postdom, dj or cdg")
	}
	v.options.Kind = view.Kinds[i]
	return nil
}

func (v *viewer) setCodeLines(text string) (err error) {
	v.options.CodeLines, err = strconv.Atoi(text)
	if err != nil || v.options.CodeLines < 0 {
		return errors.New("give a number of lines, or 0 for none")
	}
	return nil
}

func formatOf(output string) (view.Format, error) {
	switch extension := strings.ToLower(filepath.Ext(output)); {
	case output == "-", extension == ".dot", extension == ".gv":
		return view.DOT, nil
	case extension == ".svg":
		return view.SVG, nil
	case extension == ".html", extension == ".htm":
		return view.HTML, nil
	}
	return 0, usagef("-o %s: the name must end in .dot, .svg or .html", output)
}

func (v *viewer) run(inputs []string) (err error) {
	v.options.Format, err = formatOf(v.output)
	if err != nil {
		return err
	}
	if v.timeout <= 0 || v.workers <= 0 {
		return usagef("-timeout and -j must be positive")
	}
	if v.output != "-" && slices.ContainsFunc(inputs, func(path string) bool { return textfile.Same(path, v.output) }) {
		return usagef("-o %s would replace an input", v.output)
	}
	v.in.loader.Output = v.output
	if v.options.CodeLines < 0 {
		v.options.CodeLines = v.options.Kind.CodeLines
		if v.in.loader.Memory { // a note may name a definition on any line
			v.options.CodeLines = math.MaxInt
		}
	}
	var dot string
	if v.options.Format != view.DOT {
		dot, err = view.FindDot()
		if err != nil {
			return fmt.Errorf("idom view: %w", err)
		}
	}

	// What could be read is drawn, though the rest still fails the command.
	pictures, unread := v.draw(inputs)
	if unread != nil && !errors.Is(unread, errReported) {
		return unread
	}
	if len(pictures) == 0 {
		return cmp.Or(unread, errors.New("idom view: there is nothing to draw"))
	}
	if v.options.Format != view.DOT {
		if err := layOut(dot, pictures, v.workers, v.timeout, "choose fewer functions with -func, try -show dom, or raise -timeout"); err != nil {
			return err
		}
	}
	if reportOmitted(pictures) == len(pictures) {
		return errReported
	}
	return cmp.Or(v.write(pictures), unread)
}

func (v *viewer) draw(inputs []string) (pictures []*view.Picture, err error) {
	err = v.in.each(inputs, func(f *input.Func) error {
		switch format := v.options.Format; {
		case format == view.SVG && len(pictures) == maxSVGFuncs:
			return fmt.Errorf("idom view: more than %d functions are too many for one image; choose some with -func, or write .html", maxSVGFuncs)
		case format == view.HTML && len(pictures) == maxHTMLFuncs:
			return fmt.Errorf("idom view: more than %d functions are too many for one page; choose some with -func", maxHTMLFuncs)
		}
		pictures = append(pictures, view.Draw(f, v.options))
		return nil
	})
	return pictures, err
}

// layOut gives up on what is left after the timeout, with some advice.
func layOut(dot string, pictures []*view.Picture, workers int, timeout time.Duration, advice string) error {
	// Catching signals lets us kill dot, which could otherwise run on for hours.
	interruptible, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	tooSlow := fmt.Errorf("no layout within %v; %s", timeout, advice)
	ctx, cancel := context.WithTimeoutCause(interruptible, timeout, tooSlow)
	defer cancel()

	graphviz := view.Graphviz{Path: dot, Workers: min(workers, len(pictures))}
	if term.IsTerminal(int(os.Stderr.Fd())) {
		const clearLine = "\r\x1b[K"
		graphviz.Progress = func(done, total int) { fmt.Fprintf(os.Stderr, clearLine+"laid out %d of %d", done, total) }
		fmt.Fprint(os.Stderr, "laying out ", report.Count(len(pictures), "picture"))
		defer fmt.Fprint(os.Stderr, clearLine)
	}
	graphviz.Layout(ctx, pictures)
	if interruptible.Err() != nil {
		return errors.New("idom: interrupted")
	}
	return nil
}

// reportOmitted names the first few functions that are not drawn, and counts them all.
func reportOmitted(pictures []*view.Picture) (omitted int) {
	const named = 5
	for _, p := range pictures {
		if p.Omitted == nil {
			continue
		}
		omitted++
		if omitted <= named {
			complain(fmt.Errorf("%s: %s is not drawn: %w", p.Position, p.Name, p.Omitted))
		}
	}
	if omitted > named {
		complain(fmt.Errorf("idom view: in all, %d of %d functions are not drawn", omitted, len(pictures)))
	}
	return omitted
}

func (v *viewer) write(pictures []*view.Picture) error {
	writers := [...]func(io.Writer, []*view.Picture) error{view.DOT: view.WriteDOT, view.SVG: view.WriteSVG, view.HTML: view.WriteHTML}
	write := func(w io.Writer) error { return writers[v.options.Format](w, pictures) }
	if v.output == "-" {
		return write(os.Stdout)
	}
	return textfile.Replace(v.output, write)
}
