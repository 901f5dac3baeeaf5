package explain

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/why"
	"github.com/idom-go/idom/ssa/llvm"
)

// A Program finds which functions of some modules never return, though no attribute says so.
type Program struct {
	bodies   map[*llvm.Symbol]*why.Body[*llvm.Symbol]
	exported map[string][]*llvm.Symbol
	returns  *why.Returns[*llvm.Symbol]
}

// NewProgram returns a program without functions.
func NewProgram() *Program {
	p := &Program{bodies: map[*llvm.Symbol]*why.Body[*llvm.Symbol]{}, exported: map[string][]*llvm.Symbol{}}
	p.returns = why.NewReturns(p.bodyOf)
	return p
}

// Add notes the branches and the calls of f.
func (p *Program) Add(f *llvm.Func) {
	g := cfg.New(f.Graph().Len(), f.Graph().Entry())
	body := &why.Body[*llvm.Symbol]{Graph: g, Calls: map[cfg.Block]*llvm.Symbol{}, Exit: g.AddBlock()}
	for b := range f.Blocks() {
		end := b.ID()
		for v := range b.Instrs() {
			callee := calleeOf(v)
			if callee == nil {
				continue
			}
			if v.Op() == llvm.Invoke { // it may throw without returning
				g.AddEdge(end, b.Succ(1).ID())
			}
			call := g.AddBlock()
			g.AddEdge(end, call)
			body.Calls[call], end = callee, g.AddBlock()
			g.AddEdge(call, end)
		}
		for _, succ := range f.Graph().Succs(b.ID()) {
			g.AddEdge(end, succ)
		}
		if b.Terminator().Op() == llvm.Ret {
			g.AddEdge(end, body.Exit)
		}
	}
	linkage := f.Symbol().Linkage()
	mayBeReplaced := linkage == llvm.LinkageWeak || linkage == llvm.LinkageLinkOnce
	returnsInAssembly := f.Attrs().Has(llvm.Naked)
	if !mayBeReplaced && !returnsInAssembly {
		p.bodies[f.Symbol()] = body
	}
	if !linkage.IsLocal() {
		p.exported[f.Name()] = append(p.exported[f.Name()], f.Symbol())
	}
}

// calleeOf returns the function that an instruction calls by name, or nil.
func calleeOf(v *llvm.Value) *llvm.Symbol {
	if v.Op() != llvm.Call && v.Op() != llvm.Invoke {
		return nil
	}
	return v.Callee().Symbol()
}

// bodyOf takes a declaration to call any one of the definitions of its name.
func (p *Program) bodyOf(fn *llvm.Symbol) *why.Body[*llvm.Symbol] {
	definitions := p.exported[fn.Name()]
	if !fn.IsDeclaration() || len(definitions) == 0 {
		return p.bodies[fn]
	}
	g := cfg.New(1, 0)
	body := &why.Body[*llvm.Symbol]{Graph: g, Calls: map[cfg.Block]*llvm.Symbol{}, Exit: g.AddBlock()}
	for _, definition := range definitions {
		call := g.AddBlock()
		body.Calls[call] = definition
		g.AddEdge(g.Entry(), call)
		g.AddEdge(call, body.Exit)
	}
	return body
}

// flowOf returns the graph of f in which nothing follows a call that never returns, and the
// instructions that such a call cuts off in its own block. The edges that stay keep their indexes.
func (p *Program) flowOf(f *llvm.Func) (g *cfg.Graph, skipped map[*llvm.Value]bool) {
	g, skipped = cfg.New(f.Graph().Len(), f.Graph().Entry()), map[*llvm.Value]bool{}
	for b := range f.Blocks() {
		stopped := false
		for v := range b.Instrs() {
			if stopped {
				skipped[v] = true
			} else if callee := calleeOf(v); callee != nil {
				stopped = p.returns.Never(callee)
			}
		}
		if skipped[b.Terminator()] {
			continue
		}
		for i, succ := range f.Graph().Succs(b.ID()) {
			if stopped && i == 0 { // where an invoke would return to
				succ = g.AddBlock()
			}
			g.AddEdge(b.ID(), succ)
		}
	}
	return g, skipped
}
