package input

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cmd/idom/internal/names"
	"github.com/idom-go/idom/ssa/llvm"
)

func (l *Loader) loadLLVM(name string, text []byte) error {
	if l.Graphs.Entry != "" {
		return fmt.Errorf("%s: %w", name, errEntry)
	}
	// A function that cannot be read has not been checked, so that is a failure.
	unread := func(e *llvm.Error) {
		cause, _, _ := strings.Cut(strings.TrimPrefix(e.Msg, "warning: "), ";")
		l.Fail(&llvm.Error{File: e.File, Line: e.Line, Col: e.Col, Msg: cause + "; the function is not analysed"})
	}
	return llvm.Transform(nil, name, text, llvm.Options{Workers: 1, Warn: unread}, func(f *llvm.Func) error {
		if !l.wants(f.Name()) {
			return nil
		}
		var source Source = llvmSource{f}
		if l.Memory {
			source = withMemory(llvmSource{f})
		}
		return l.visit(&Func{f.Name(), f.Graph(), source})
	})
}

type llvmSource struct{ f *llvm.Func }

// LLVM returns the function as LLVM IR, or nil if it is something else.
func (f *Func) LLVM() *llvm.Func {
	source, _ := f.Source.(llvmSource)
	return source.f
}

// FromLLVM returns a function as it is now, perhaps in the middle of a pipeline.
func FromLLVM(f *llvm.Func) *Func { return &Func{f.Name(), f.Graph(), llvmSource{f}} }

func (s llvmSource) BlockName(b cfg.Block) string {
	if name := s.f.Block(b).Name(); name != "" {
		return name
	}
	return strings.TrimPrefix(s.f.Block(b).String(), "%") // a pass has made it
}

func (s llvmSource) Position() string { return s.f.Position().String() }

func (s llvmSource) Code(b cfg.Block) (lines []string) {
	for v := range s.f.Block(b).Instrs() {
		lines = append(lines, instrLines(v)...)
	}
	return lines
}

// instrLines returns the text of an instruction, or nil for one of debug info.
func instrLines(v *llvm.Value) []string {
	if v.Op().IsDebug() {
		return nil
	}
	return strings.Split(strings.ReplaceAll(names.Brief(v.Text()), "\r", ""), "\n")
}

func (s llvmSource) EdgeLabel(b cfg.Block, i int) string { return EdgeLabel(s.f.Block(b), i) }

// EdgeLabel is [Source.EdgeLabel] for a block of LLVM.
func EdgeLabel(b *llvm.Block, i int) string {
	switch branch := b.Terminator(); {
	case branch.Op() == llvm.Br && b.NumSuccs() == 2:
		return strconv.FormatBool(i == 0)
	case branch.Op() == llvm.Switch && i == 0:
		return "default"
	case branch.Op() == llvm.Switch:
		value, _ := branch.Case(i - 1)
		return value.String()
	case b.Succ(i).IsPad():
		return "unwind"
	}
	return ""
}

func (s llvmSource) BlockPosition(b cfg.Block) string {
	return position(s.f.Block(b).First(), (*llvm.Value).Next)
}

func (s llvmSource) BranchPosition(e cfg.Edge) string {
	return position(s.f.Block(e.From).Terminator(), (*llvm.Value).Prev)
}

// position returns the first source position from start onward, or else start's
// place in the module.
func position(start *llvm.Value, onward func(*llvm.Value) *llvm.Value) string {
	for v := start; v != nil; v = onward(v) {
		// A variable's record is placed at its declaration, which may be far away.
		if op := v.Op(); !op.IsDebug() || op == llvm.DbgLabel {
			if p, ok := v.SourcePosition(); ok {
				return p.String()
			}
		}
	}
	return start.Position().String()
}
