package ssa_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/ssa"
)

// earlyExits returns a chain of n blocks that may each leave for one last block. Block v
// writes variable v and the last reads all, so each variable needs a phi of n inputs.
// Variable n is written in every block.
func earlyExits(n int) (*cfg.Graph, *program) {
	p := &program{map[cfg.Block][]*step{}, map[cfg.Block][]*step{}}
	last := cfg.Block(n)
	access := func(b, v cfg.Block, write bool) {
		p.code[b] = append(p.code[b], &step{Access: ssa.Access{Var: ssa.Var(v), Write: write}})
	}
	var edges []cfg.Edge
	for b := range last {
		edges = append(edges, cfg.Edge{From: b, To: last})
		if b+1 < last {
			edges = append(edges, cfg.Edge{From: b, To: b + 1})
		}
		access(0, b, true)
		access(b, b, true)
		access(b, last, true)
		access(last, b, false)
	}
	access(last, last, false)
	return cfg.New(n+1, 0, edges...), p
}

func TestBuildWithinKeepsToItsBudget(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		n := 100 + random.IntN(300) // on both sides of the size at which the way of placing phis changes
		budget := random.IntN(n * n / 2)
		g, p := earlyExits(n)
		var refused []ssa.Var
		refuse := func(v ssa.Var) { refused = append(refused, v) }
		left := new(ssa.Builder[*step]).BuildWithin(dom.New(g), n+1, p, budget, refuse)

		const ownAllowance = 16 * 3  // of a variable in three blocks
		paid := n - len(refused) - 1 // variable 0 needs no phi
		if left != 0 || paid*(n-ownAllowance) > budget || (paid+2)*(n+4) < budget {
			t.Errorf("a budget of %d paid for %d phis of %d inputs, and %d is left", budget, paid, n, left)
		}
		if slices.Contains(refused, ssa.Var(n)) {
			t.Errorf("n = %d: a variable was refused that costs no more than its accesses", n)
		}
		for _, v := range []ssa.Var{0, 1, ssa.Var(random.IntN(n)), ssa.Var(n)} {
			hasPhi := slices.ContainsFunc(p.phis[cfg.Block(n)], func(phi *step) bool { return phi.Var == v })
			if want := v != 0 && !slices.Contains(refused, v); hasPhi != want {
				t.Errorf("n = %d: variable %d has a phi: %t, want %t", n, v, hasPhi, want)
			}
		}
	}
}
