package main

import (
	"fmt"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

var (
	i32 = llvm.IntType(32)
	i64 = llvm.IntType(64)
)

// instrument gives each block a counter, and makes the program print them all at its exit.
func instrument(m *llvm.Module) error {
	blocks := countedBlocks(m)
	if len(blocks) == 0 {
		return nil
	}
	for _, f := range m.Funcs() {
		allowWrites(f)
	}
	counters := addGlobal(m, "coverage.counters", m.ArrayType(i64, len(blocks)).Zero())
	counters.SetProperties(llvm.Properties{Linkage: llvm.LinkagePrivate, Align: 8})
	labels := make([]string, len(blocks))
	for i, b := range blocks {
		labels[i] = fmt.Sprint(b.Func().Symbol(), " ", b)
		counter := m.ConstGEP(llvm.InBounds, counters.Type(), counters.Addr(), i64.Zero(), i64.Int(int64(i)))
		// The addition is atomic, so that threads lose no counts.
		llvm.Before(b.InsertionPoint()).AtomicRMW("add", counter, i64.Int(1), llvm.Atomicity{Ordering: "monotonic"})
	}
	report, err := defineReport(m, counters, labels)
	if err != nil {
		return err
	}
	return runAtExit(m, report)
}

// countedBlocks returns the blocks that can hold a counter.
func countedBlocks(m *llvm.Module) (blocks []*llvm.Block) {
	for _, f := range m.Funcs() {
		// A naked function may hold only assembly, and the body of one that is
		// available externally is not the one that runs.
		if f.Attrs().Has(llvm.Naked) || f.Symbol().Linkage() == llvm.LinkageAvailableExternally {
			continue
		}
		for b := range f.Blocks() {
			if b.InsertionPoint() != nil { // a catchswitch must be alone in its block
				blocks = append(blocks, b)
			}
		}
	}
	return blocks
}

// purity lists the attributes, of LLVM 14 to 22, that a write to a counter makes false.
var purity = []string{"memory", "readnone", "readonly", "writeonly", "argmemonly",
	"inaccessiblememonly", "inaccessiblemem_or_argmemonly", "speculatable"}

// allowWrites takes those attributes from f and its calls. If they stayed, an
// optimiser could merge or drop calls, and their counts with them.
func allowWrites(f *llvm.Func) {
	f.Symbol().SetFuncAttrs(f.Symbol().FuncAttrs().Without(purity...))
	for v := range f.Instrs() {
		if !v.Op().IsCall() || v.Intrinsic() != "" {
			continue
		}
		if call := v.CallSite(); slices.ContainsFunc(purity, call.FuncAttrs.Has) {
			call.FuncAttrs = call.FuncAttrs.Without(purity...)
			v.SetCallSite(call)
		}
	}
}

// addGlobal adds a variable under a name that the module does not use yet.
func addGlobal(m *llvm.Module, name string, init *llvm.Value) *llvm.Symbol {
	return m.NewGlobal(m.UniqueName(name), init.Type(), init)
}
