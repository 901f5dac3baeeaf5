package ssa_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
	"github.com/idom-go/idom/internal/test/toyir"
	"github.com/idom-go/idom/ssa"
)

// foldConstants puts outside values in the place of constants, and removes the edges that cannot run.
func foldConstants(f *toyir.Func, tree *dom.Tree) {
	facts := ssa.Propagate(tree, f, f.Constants())
	for b := range f.Graph.Blocks() {
		for _, in := range f.Code[b] {
			for i, arg := range in.Args {
				if fact := facts.Of(arg); fact >= 0 {
					in.Args[i] = &toyir.Instr{Op: toyir.Const, Number: byte(fact)}
				}
			}
		}
	}
	ssa.RemoveArcs(tree, f, facts.CanTake)
}

func makePreheaders(f *toyir.Func, forest *loop.Forest) error {
	for l := range forest.All() {
		preheader, canHaveOne := ssa.MakePreheader(forest, f, l), l.Natural() && l.Header() != f.Graph.Entry()
		if preheader != l.Preheader() || canHaveOne == (preheader == cfg.None) {
			return fmt.Errorf("the loop at %d got the preheader %d, and has %d", l.Header(), preheader, l.Preheader())
		}
	}
	return nil
}

func makeReducible(f *toyir.Func, forest *loop.Forest) {
	for _, d := range ssa.MakeReducible(forest, f) {
		which := f.NewPhi(d.Block, ssa.NoVar)
		for _, gate := range d.Gates {
			which.Args = append(which.Args, &toyir.Instr{Op: toyir.Const, Number: byte(gate.Header)})
		}
		f.Code[d.Block] = append(f.Code[d.Block], &toyir.Instr{Op: toyir.Branch, Args: []*toyir.Instr{which}})
	}
}

// Programs go into SSA form, through some optimisations in a random order, and out again.
func TestRoundTripKeepsBehaviour(t *testing.T) {
	copies, spares := 0, 0
	for seed := range uint64(3000) {
		s := graphgen.New(seed, 25)
		for range s.IntN(8) {
			s.Edit()
		}
		g, vars := s.Graph, 2+s.IntN(5)
		f, forest, known := toyir.Random(s.Rand, g, vars, vars), loop.New(dom.New(g)), g.Len()
		want := f.RunVariables()
		ssa.Build(forest.Tree(), f.Vars, f)
		f.FoldMoves()
		for _, step := range s.Perm(3)[:s.IntN(4)] {
			var err error
			switch step {
			case 0:
				foldConstants(f, forest.Tree())
			case 1:
				err = makePreheaders(f, forest)
			case 2:
				if makeReducible(f, forest); !oracle.Reducible(g) {
					t.Fatalf("seed %d is still irreducible", seed)
				}
			}
			if err == nil {
				err = ssa.Verify(forest.Tree(), f, func(in *toyir.Instr) bool { return in.Op == toyir.Const })
			}
			if got := f.RunSSA(known); err != nil || !slices.Equal(got, want) {
				t.Fatalf("seed %d, after step %d: %v; it ran\n%v\nand now runs\n%v", seed, step, err, want, got)
			}
		}
		plan := ssa.Destruct(forest, f)
		if got := f.RunPlan(plan, known); !slices.Equal(got, want) {
			t.Fatalf("seed %d ran\n%v\nand out of SSA form runs\n%v", seed, want, got)
		}
		if err := checkNoOverlap(f, forest, plan); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for _, a := range oracle.Arcs(g) {
			for _, c := range plan.Copies(a) {
				copies++
				if !slices.ContainsFunc(f.Code[g.Target(a)], func(in *toyir.Instr) bool { return plan.Var(in) == c.To }) {
					spares++
				}
			}
		}
	}
	if copies < 10_000 || spares < 20 {
		t.Errorf("the programs needed only %d copies, and had %d cycles", copies, spares)
	}
}

// checkNoOverlap also sees the paths that a run does not take.
func checkNoOverlap(f *toyir.Func, forest *loop.Forest, plan *ssa.Plan[*toyir.Instr]) error {
	defs, uses, _ := pointsOf(f, forest.Tree())
	liveness := ssa.NewLiveness(forest)
	for v, def := range defs {
		for other, at := range defs {
			at.Index++
			if v != other && plan.Var(v) == plan.Var(other) && plan.Var(v) != ssa.NoVar && liveness.IsLive(def, uses[v], at) {
				return fmt.Errorf("the value at %v is live at %v, where its variable has been written", def, at)
			}
		}
	}
	return nil
}

// Without any optimisation, each web of phis was one variable, and is one again.
func TestFreshSSAFormNeedsNoCopies(t *testing.T) {
	for seed := range uint64(500) {
		s := graphgen.New(seed, 40)
		f, forest := toyir.Random(s.Rand, s.Graph, 4, 4), loop.New(dom.New(s.Graph))
		ssa.Build(forest.Tree(), f.Vars, f)
		plan := ssa.Destruct(forest, f)
		for _, a := range oracle.Arcs(s.Graph) {
			if copies := plan.Copies(a); slices.ContainsFunc(copies, func(c ssa.Copy[*toyir.Instr]) bool { return c.From != ssa.NoVar }) {
				t.Fatalf("seed %d: the edge %v has the copies %v", seed, a, copies)
			}
		}
	}
}

// inOneLoop returns a function whose block 1 repeats until an input is odd, and then prints some values.
func inOneLoop(before, body, printed []*toyir.Instr) (*toyir.Func, *ssa.Plan[*toyir.Instr]) {
	g := cfg.New(3, 0, cfg.Edge{From: 0, To: 1}, cfg.Edge{From: 1, To: 1}, cfg.Edge{From: 1, To: 2})
	more := &toyir.Instr{Op: toyir.Input}
	f := &toyir.Func{Graph: g, Code: [][]*toyir.Instr{before, append(body, more, &toyir.Instr{Op: toyir.Branch, Args: []*toyir.Instr{more}}), nil}}
	for _, v := range printed {
		f.Code[2] = append(f.Code[2], &toyir.Instr{Op: toyir.Print, Args: []*toyir.Instr{v}})
	}
	return f, ssa.Destruct(loop.New(dom.New(g)), f)
}

// The phi is read after the loop, when its next value has been made already.
func TestLostCopy(t *testing.T) {
	start, one := &toyir.Instr{Op: toyir.Const, Number: 10}, &toyir.Instr{Op: toyir.Const, Number: 1}
	x := &toyir.Instr{Op: toyir.Phi}
	next := &toyir.Instr{Op: toyir.Sub, Args: []*toyir.Instr{x, one}}
	x.Args = []*toyir.Instr{start, next}
	f, plan := inOneLoop([]*toyir.Instr{start}, []*toyir.Instr{x, next}, []*toyir.Instr{x})
	want := []ssa.Copy[*toyir.Instr]{{To: plan.Var(x), From: plan.Var(next)}}
	if got := plan.Copies(cfg.Arc{From: 1}); !slices.Equal(got, want) || plan.Var(start) != plan.Var(x) {
		t.Errorf("the back edge has %v, want %v and no other copy", got, want)
	}
	for a, b := range plan.Conflicts() {
		if a == b || a == plan.Var(x) && b == plan.Var(next) {
			t.Errorf("%d is not written while %d is live", a, b)
		}
	}
	if got, want := f.RunPlan(plan, 3), f.RunSSA(3); !slices.Equal(got, want) || len(want) < 5 {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Two phis read each other.
func TestSwap(t *testing.T) {
	one, two := &toyir.Instr{Op: toyir.Const, Number: 1}, &toyir.Instr{Op: toyir.Const, Number: 2}
	a, b := &toyir.Instr{Op: toyir.Phi}, &toyir.Instr{Op: toyir.Phi}
	a.Args, b.Args = []*toyir.Instr{one, b}, []*toyir.Instr{two, a}
	f, plan := inOneLoop([]*toyir.Instr{one, two}, []*toyir.Instr{a, b}, []*toyir.Instr{a, b})
	swap := plan.Copies(cfg.Arc{From: 1})
	if len(swap) != 3 || len(plan.Copies(cfg.Arc{From: 0})) != 0 || plan.Sample(swap[0].To) != one {
		t.Errorf("the back edge has %v, want three copies and none before the loop", swap)
	}
	if got, want := f.RunPlan(plan, 3), f.RunSSA(3); !slices.Equal(got, want) || len(want) < 6 {
		t.Errorf("got %v, want %v", got, want)
	}
}
