package ssa_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
	"github.com/idom-go/idom/ssa"
)

// A step is an access, and in SSA form also a value. A phi is a step with inputs.
type step struct {
	ssa.Access
	source *step // what a read was renamed to
	inputs []*step
}

// A program is random accesses on a random graph. The undefined value is nil.
type program struct {
	code, phis map[cfg.Block][]*step
}

func randomProgram(s *graphgen.Source, vars int) *program {
	p := &program{map[cfg.Block][]*step{}, map[cfg.Block][]*step{}}
	for b := range s.Graph.Blocks() {
		for range s.IntN(4) {
			p.code[b] = append(p.code[b], &step{Access: ssa.Access{Var: ssa.Var(s.IntN(vars)), Write: s.IntN(2) == 0}})
		}
	}
	return p
}

func (p *program) AppendAccesses(dst []ssa.Access, b cfg.Block) []ssa.Access {
	for _, s := range p.code[b] {
		dst = append(dst, s.Access)
	}
	return dst
}

func (p *program) Rename(b cfg.Block, scope *ssa.Scope[*step]) {
	for _, s := range p.code[b] {
		if s.Write {
			scope.Set(s.Var, s)
		} else {
			s.source = scope.Get(s.Var)
		}
	}
}

func (p *program) NewPhi(b cfg.Block, v ssa.Var) *step {
	phi := &step{Access: ssa.Access{Var: v}}
	p.phis[b] = append(p.phis[b], phi)
	return phi
}

func (p *program) SetPhiInputs(_ cfg.Block, phi *step, inputs []*step) {
	phi.inputs = slices.Clone(inputs)
}

func (p *program) Undefined(ssa.Var) *step { return nil }

// run takes a random path, and at each read compares the last write with what
// the phis deliver.
func (p *program) run(s *graphgen.Source) error {
	memory, values := map[ssa.Var]*step{}, map[*step]*step{}
	b := s.Graph.Entry()
	for range 60 {
		for _, step := range p.code[b] {
			if step.Write {
				memory[step.Var], values[step] = step, step
			} else if values[step.source] != memory[step.Var] {
				return fmt.Errorf("a read of %d in block %d has the wrong value", step.Var, b)
			}
		}
		succs := s.Graph.Succs(b)
		if len(succs) == 0 {
			break
		}
		next := succs[s.IntN(len(succs))]
		var arriving []*step
		for _, phi := range p.phis[next] {
			arriving = append(arriving, values[phi.inputs[slices.Index(s.Graph.Preds(next), b)]])
		}
		for i, phi := range p.phis[next] {
			values[phi] = arriving[i]
		}
		b = next
	}
	return nil
}

// checkPlacement requires a phi in exactly the live blocks of the iterated frontier.
func (p *program) checkPlacement(g *cfg.Graph, v ssa.Var) error {
	var defs, uses, got []cfg.Block
	ofV := func(s *step) bool { return s.Var == v }
	for b := range g.Blocks() {
		if first := slices.IndexFunc(p.code[b], ofV); first >= 0 && !p.code[b][first].Write {
			uses = append(uses, b)
		}
		if slices.ContainsFunc(p.code[b], func(s *step) bool { return ofV(s) && s.Write }) {
			defs = append(defs, b)
		}
		if slices.ContainsFunc(p.phis[b], ofV) {
			got = append(got, b)
		}
	}
	live := oracle.LiveIn(g, defs, uses)
	want := slices.DeleteFunc(oracle.Dominators(g).Iterated(defs), func(b cfg.Block) bool { return !live[b] })
	if !slices.Equal(got, want) {
		return fmt.Errorf("variable %d has phis in %v, want %v", v, got, want)
	}
	return nil
}

func TestBuild(t *testing.T) { testBuild(t, new(ssa.Builder[*step])) }

func TestBuildByFrontiers(t *testing.T) { testBuild(t, ssa.BuilderByFrontiers[*step]()) }

func TestTooFewVariables(t *testing.T) {
	defer func() {
		if got, want := recover(), "ssa: variable 2 is out of range: Build was told of 2 variables"; got != want {
			t.Errorf("panic %v, want %s", got, want)
		}
	}()
	ssa.Build(dom.New(cfg.New(1, 0)), 2, &program{code: map[cfg.Block][]*step{0: {{Access: ssa.Access{Var: 2}}}}})
}

func testBuild(t *testing.T, builder *ssa.Builder[*step]) {
	const vars = 4
	graphgen.Property{Graphs: 400, MaxBlocks: 24, Edits: 10, Start: func(s *graphgen.Source) func() error {
		tree := dom.New(s.Graph)
		return func() error {
			p := randomProgram(s, vars)
			builder.Build(tree, vars, p)
			for v := range ssa.Var(vars) {
				if err := p.checkPlacement(s.Graph, v); err != nil {
					return err
				}
				if err := p.run(s); err != nil {
					return err
				}
			}
			return nil
		}
	}}.Test(t)
}
