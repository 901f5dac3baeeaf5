package main

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"runtime"
	"time"

	"github.com/idom-go/idom/cmd/idom/internal/names"
	"github.com/idom-go/idom/cmd/idom/internal/view"
	"github.com/idom-go/idom/internal/textfile"
	"github.com/idom-go/idom/ssa/llvm"
)

// maxHistories is the most functions on one page of passes.
const maxHistories = 20

// A historian keeps what the passes make of some functions, for -html.
type historian struct {
	page      string
	filter    *regexp.Regexp
	histories []*view.History
	of        map[*llvm.Symbol]*view.History // nil for a function that is not shown
	leftOut   int
}

func (h *historian) wants(f *llvm.Func) bool {
	return h.filter == nil || names.Match(h.filter, f.Name())
}

func (h *historian) around(pass string, f *llvm.Func, run func()) {
	history, known := h.of[f.Symbol()]
	switch {
	case known:
	case len(h.histories) == maxHistories:
		h.leftOut++
	default:
		history = view.NewHistory(f)
		h.histories = append(h.histories, history)
	}
	h.of[f.Symbol()] = history
	edits := f.Edits()
	run()
	if history != nil && f.Edits() != edits {
		history.Add(pass, f)
	}
}

// writePage writes the text even where the pictures cannot be had, and the page then says why.
func (h *historian) writePage() error {
	if len(h.histories) == 0 {
		return errors.New("idom opt: there is no page, as no pass ran on a function that -func matches; -O1 and -O2 drop unused functions first, and optnone ones are left alone")
	}
	if h.leftOut > 0 {
		complain(fmt.Errorf("idom opt: note: the page has the first %d of %d functions; choose others with -func", maxHistories, maxHistories+h.leftOut))
	}
	var pictures []*view.Picture
	for _, history := range h.histories {
		pictures = append(pictures, history.Pictures()...)
	}
	if dot, err := view.FindDot(); err != nil {
		complain(fmt.Errorf("idom opt: note: the page has no pictures: %w", err))
		for _, p := range pictures {
			p.Omitted = errors.New("pictures need Graphviz's dot")
		}
	} else if err := layOut(dot, pictures, runtime.NumCPU(), 30*time.Second, "choose fewer or smaller functions with -func"); err != nil {
		return err
	}
	return textfile.Replace(h.page, func(w io.Writer) error { return view.WriteHistories(w, h.histories) })
}
