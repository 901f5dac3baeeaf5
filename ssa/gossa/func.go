package gossa

import (
	"fmt"
	"go/types"
	"slices"
	"sync"

	gocfg "golang.org/x/tools/go/cfg"
	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/cfg"
)

// Options says how abnormal control flow is seen. A nil *Options gives the
// graph exactly as go/ssa or go/cfg has it.
type Options struct {
	// IgnorePanics makes panics, and calls that never return, not count as
	// exits. Post-dominance and control dependence then speak only of the paths
	// that return or run for ever: in
	//
	//	mu.Lock(); if bad { panic(…) }; mu.Unlock()
	//
	// the Unlock post-dominates the Lock. Among blocks from which every path
	// panics, nothing is ignored. With this option an edit takes linear time.
	IgnorePanics bool

	// NoReturn, if not nil, says which functions never return. A block that calls
	// one loses its successors. [NeverReturns] knows those of the standard library,
	// and [InferNoReturn] their wrappers too.
	// It is not used for go/cfg, whose constructor takes the same advice.
	NoReturn func(*types.Func) bool

	// IgnoreSyntheticPanics removes the edges to the panics that go/ssa makes up: for a select
	// that matches no case, and for an iterator that misbehaves in a range over a function.
	IgnoreSyntheticPanics bool
}

// A Func is the graph of an *ssa.Function, which also answers by instruction.
// A method panics if it is given an instruction of another function.
type Func struct {
	*Graph[*ssa.BasicBlock]
	fn      *ssa.Function
	options Options
	last    []int // by block, the index of the last instruction that can run

	layout   func() *layout
	source   func() *source
	liveness sync.Pool
}

// New returns the graph of fn, or nil if fn has no body.
func New(fn *ssa.Function, options *Options) *Func {
	if len(fn.Blocks) == 0 {
		return nil
	}
	f := &Func{fn: fn}
	if options != nil {
		f.options = *options
	}
	f.layout = sync.OnceValue(func() *layout { return layoutOf(fn) })
	f.source = sync.OnceValue(func() *source { return sourceOf(fn) })
	for _, b := range fn.Blocks {
		f.last = append(f.last, f.findLastRun(b))
	}
	succs := func(b *ssa.BasicBlock) []*ssa.BasicBlock {
		if f.lastRun(b) < len(b.Instrs)-1 {
			return nil
		}
		if f.options.IgnoreSyntheticPanics {
			return slices.DeleteFunc(slices.Clone(b.Succs), isSyntheticPanic)
		}
		return b.Succs
	}
	var panics func(*ssa.BasicBlock) bool
	if f.options.IgnorePanics {
		panics = func(b *ssa.BasicBlock) bool {
			switch b.Instrs[f.lastRun(b)].(type) {
			case *ssa.Panic, *ssa.Call:
				return true
			}
			return false
		}
	}
	f.Graph = newGraph(fn.Blocks, succs, panics)
	return f
}

// FromCFG returns the graph of a function as go/cfg has built it. Beware that
// go/cfg takes all the blank labels of a function for one.
func FromCFG(c *gocfg.CFG, options *Options) *Graph[*gocfg.Block] {
	var panics func(*gocfg.Block) bool
	if options != nil && options.IgnorePanics {
		panics = func(b *gocfg.Block) bool { return len(b.Succs) == 0 && b.Return() == nil }
	}
	return newGraph(c.Blocks, func(b *gocfg.Block) []*gocfg.Block { return b.Succs }, panics)
}

// Function returns the function that f is the graph of.
func (f *Func) Function() *ssa.Function { return f.fn }

// lastRun returns the index of the last instruction of b that can run.
func (f *Func) lastRun(b *ssa.BasicBlock) int { return f.last[b.Index] }

func (f *Func) findLastRun(b *ssa.BasicBlock) int {
	if f.options.NoReturn != nil {
		if i := slices.IndexFunc(b.Instrs, f.neverReturns); i >= 0 {
			return i
		}
	}
	return len(b.Instrs) - 1
}

func (f *Func) neverReturns(instr ssa.Instruction) bool {
	call, ok := instr.(*ssa.Call)
	if !ok {
		return false
	}
	callee := call.Call.Method
	if static := call.Call.StaticCallee(); static != nil {
		callee, _ = static.Object().(*types.Func)
	}
	return callee != nil && f.options.NoReturn(callee)
}

// isSyntheticPanic reports whether all that b does is to make a message and panic, with no source for it.
func isSyntheticPanic(b *ssa.BasicBlock) bool {
	last, panics := terminator(b).(*ssa.Panic)
	return panics && !last.Pos().IsValid() && len(b.Instrs) == 2
}

// running returns the instructions of a block that can run. One that an edit has added has none.
func (f *Func) running(id cfg.Block) []ssa.Instruction {
	b := f.Block(id)
	if b == nil {
		return nil
	}
	return b.Instrs[:f.lastRun(b)+1]
}

// isExit reports whether an instruction that runs is a way out of the function.
func (f *Func) isExit(instr ssa.Instruction) bool {
	switch instr.(type) {
	case *ssa.Return:
		return true
	case *ssa.Panic: // with no position, it may also follow an empty select
		return !f.options.IgnorePanics && (instr.Pos().IsValid() || !f.options.IgnoreSyntheticPanics)
	}
	b := instr.Block()
	return !f.options.IgnorePanics && f.lastRun(b) < len(b.Instrs)-1 && instr == b.Instrs[f.lastRun(b)]
}

// A layout has what go/ssa would have to search for.
type layout struct {
	index map[ssa.Instruction]int    // in its block
	input map[[2]*ssa.BasicBlock]int // by the ends of an edge, its place among a phi's Edges
}

func layoutOf(fn *ssa.Function) *layout {
	l := &layout{index: map[ssa.Instruction]int{}, input: map[[2]*ssa.BasicBlock]int{}}
	for _, b := range fn.Blocks {
		for i, instr := range b.Instrs {
			l.index[instr] = i
		}
		for i, pred := range b.Preds {
			l.input[[2]*ssa.BasicBlock{pred, b}] = i
		}
	}
	return l
}

// place returns the index of an instruction in its block, and whether control
// can get that far within the block.
func (f *Func) place(instr ssa.Instruction) (index int, runs bool) {
	index, isOwn := f.layout().index[instr]
	if !isOwn {
		panic(fmt.Errorf("gossa: instruction %v is not in this function", instr))
	}
	return index, index <= f.lastRun(instr.Block())
}

// InstrDominates reports whether instruction b can be reached, and only by way
// of a. An instruction dominates itself.
func (f *Func) InstrDominates(a, b ssa.Instruction) bool {
	i, aRuns := f.place(a)
	j, bRuns := f.place(b)
	return f.Dominates(a.Block(), b.Block()) && aRuns && bRuns && (a.Block() != b.Block() || i <= j)
}

// InstrPostDominates reports whether every path from instruction b to an exit
// passes through a. An instruction post-dominates itself.
func (f *Func) InstrPostDominates(a, b ssa.Instruction) bool {
	i, aRuns := f.place(a)
	j, _ := f.place(b)
	return f.PostDominates(a.Block(), b.Block()) && (aRuns || a == b) && (a.Block() != b.Block() || i >= j)
}
