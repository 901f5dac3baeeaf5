package ssa_test

import (
	"fmt"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/ssa"
)

// repair renames a program of one variable through Repair. It settles the reads
// between two writes of a block itself.
func (p *program) repair(b *ssa.Builder[*step], tree *dom.Tree) {
	var defs []ssa.Def[*step]
	var uses []ssa.Use
	var reads []*step
	for block := range tree.Graph().Blocks() {
		var first, last *step
		for _, s := range p.code[block] {
			if s.Write {
				last = s
			}
		}
		for _, s := range p.code[block] {
			if s.Write {
				first = s
				continue
			}
			s.source = first
			if first == nil || first == last {
				uses, reads = append(uses, ssa.Use{Block: block, AtEnd: first != nil}), append(reads, s)
			}
		}
		if last != nil {
			defs = append(defs, ssa.Def[*step]{Block: block, Value: last})
		}
	}
	b.Repair(tree, 0, defs, uses, p, func(i int, value *step) { reads[i].source = value })
}

func TestRepair(t *testing.T) {
	var builder ssa.Builder[*step]
	graphgen.Property{Graphs: 1000, MaxBlocks: 24, Edits: 10, Start: func(s *graphgen.Source) func() error {
		tree := dom.New(s.Graph)
		return func() error {
			p := &program{map[cfg.Block][]*step{}, map[cfg.Block][]*step{}}
			for _, b := range s.Blocks(8) {
				p.code[b] = append(p.code[b], &step{Access: ssa.Access{Write: s.IntN(2) == 0}})
			}
			p.repair(&builder, tree)
			if err := p.checkPlacement(s.Graph, 0); err != nil {
				return err
			}
			return p.run(s)
		}
	}}.Test(t)
}

// namedPhis makes phis that are just names.
type namedPhis struct{}

func (namedPhis) NewPhi(b cfg.Block, _ ssa.Var) string { return fmt.Sprint("phi", b) }
func (namedPhis) Undefined(ssa.Var) string             { return "undef" }
func (namedPhis) SetPhiInputs(_ cfg.Block, phi string, inputs []string) {
	fmt.Println(phi, "=", inputs)
}

// A block that defines x has been cloned, and both lead to the block that uses it.
func ExampleRepair() {
	const entry, original, clone, user = 0, 1, 2, 3
	g := cfg.New(4, entry)
	for _, b := range []cfg.Block{original, clone} {
		g.AddEdge(entry, b)
		g.AddEdge(b, user)
	}
	tree := dom.New(g)
	defs := []ssa.Def[string]{{Block: original, Value: "x"}, {Block: clone, Value: "x.copy"}}
	for _, use := range []ssa.Use{{Block: user, Weak: true}, {Block: user}} {
		ssa.Repair(tree, 0, defs, []ssa.Use{use}, namedPhis{}, func(_ int, value string) { fmt.Println("use", value) })
	}
	// Output:
	// use undef
	// phi3 = [x x.copy]
	// use phi3
}
