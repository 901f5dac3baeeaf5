package ssa_test

import (
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/flow"
	"github.com/idom-go/idom/internal/test/oracle"
	"github.com/idom-go/idom/internal/test/toyir"
	"github.com/idom-go/idom/ssa"
)

// slowPropagate goes over the whole function, in reverse postorder, until nothing changes.
func slowPropagate(f *toyir.Func, rules ssa.Rules[*toyir.Instr, int]) (facts map[*toyir.Instr]int, taken map[cfg.Arc]bool) {
	g := f.Graph
	facts, taken = map[*toyir.Instr]int{}, map[cfg.Arc]bool{}
	runs := map[cfg.Block]bool{g.Entry(): true}
	operandsOf := func(in *toyir.Instr) (operands []int) {
		for _, arg := range in.Args {
			if arg.Op == toyir.Const { // which may be an outside value
				operands = append(operands, rules.Evaluate(arg, nil))
			} else {
				operands = append(operands, facts[arg])
			}
		}
		return operands
	}
	for changed := true; changed; {
		changed = false
		for _, b := range g.ReversePostorder() {
			if !runs[b] {
				continue
			}
			var operands []int
			for _, in := range f.Code[b] {
				fact := toyir.Never
				if in.Op != toyir.Phi || b == g.Entry() {
					operands = operandsOf(in)
					fact = rules.Evaluate(in, operands)
				}
				for input, a := range g.ArcsInto(b) {
					if in.Op == toyir.Phi && taken[a] {
						fact = rules.Lattice.Join(fact, operandsOf(&toyir.Instr{Args: in.Args[input:][:1]})[0])
					}
				}
				old, known := facts[in]
				facts[in], changed = fact, changed || !known || old != fact
			}
			for i, succ := range g.Succs(b) {
				if a := (cfg.Arc{From: b, Index: i}); !taken[a] && (len(g.Succs(b)) == 1 || rules.Takes(a, operands)) {
					taken[a], runs[succ], changed = true, true, true
				}
			}
		}
	}
	return facts, taken
}

func TestPropagate(t *testing.T) {
	constantPhis, deadEdges := 0, 0
	for seed := range uint64(1000) {
		f, forest := inSSAForm(seed)
		got := ssa.Propagate(forest.Tree(), f, f.Constants())
		facts, taken := slowPropagate(f, f.Constants())
		runs := oracle.Distances(f.Graph, f.Graph.Entry(), func(a cfg.Arc) bool { return taken[a] })
		for _, a := range oracle.Arcs(f.Graph) {
			if got.CanTake(a) != taken[a] {
				t.Fatalf("seed %d: CanTake(%v) is not %v", seed, a, taken[a])
			}
			if got.CanRun(a.From) && !taken[a] {
				deadEdges++
			}
		}
		for b := range f.Graph.Blocks() {
			_, canRun := runs[b]
			for i, in := range f.Code[b] {
				want, known := facts[in]
				if !known {
					want = toyir.Never
				}
				if got.Of(in) != want || got.CanRun(b) != canRun {
					t.Fatalf("seed %d: instruction %d of block %d has the fact %d, want %d", seed, i, b, got.Of(in), want)
				}
				if in.Op == toyir.Phi && want >= 0 {
					constantPhis++
				}
			}
		}
	}
	if constantPhis < 500 || deadEdges < 500 {
		t.Errorf("the programs had only %d constant phis and %d dead edges", constantPhis, deadEdges)
	}
}

// The depth of an expression grows without end round any loop that computes with its own phi.
func TestPropagateWidens(t *testing.T) {
	const endless = 1 << 20
	widened := 0
	for seed := range uint64(500) {
		f, forest := inSSAForm(seed)
		lattice := flow.Lattice[int]{Join: func(a, b int) int { return max(a, b) }, Equal: func(a, b int) bool { return a == b }}
		lattice.Widen = func(_, _ int) int {
			widened++
			return endless
		}
		depth := func(_ *toyir.Instr, operands []int) (n int) {
			for _, operand := range operands {
				n = min(max(n, operand+1), endless)
			}
			if n > 1000 && n < endless {
				t.Fatalf("seed %d: a cycle has gone round without widening", seed)
			}
			return n
		}
		before := widened
		ssa.Propagate(forest.Tree(), f, ssa.Rules[*toyir.Instr, int]{Lattice: lattice, Evaluate: depth})
		if len(forest.Outermost()) == 0 && widened > before {
			t.Fatalf("seed %d has no loop, but a fact was widened", seed)
		}
	}
	if widened == 0 {
		t.Error("nothing was widened")
	}
}
