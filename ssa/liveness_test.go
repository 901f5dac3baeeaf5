package ssa_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/toyir"
	"github.com/idom-go/idom/ssa"
)

// slowIsLive steps from one instruction to the next. Each block has length of them before its End.
func slowIsLive(tree *dom.Tree, length int, def ssa.Point, uses []ssa.Point, at ssa.Point) bool {
	seen := map[ssa.Point]bool{}
	var from func(p ssa.Point) bool
	from = func(p ssa.Point) bool {
		if p.Index == length {
			p.Index = ssa.End
		}
		if slices.Contains(uses, p) {
			return true
		}
		if seen[p] || p == def {
			return false
		}
		if seen[p] = true; p.Index != ssa.End {
			return from(ssa.Point{Block: p.Block, Index: p.Index + 1})
		}
		return slices.ContainsFunc(tree.Graph().Succs(p.Block), func(b cfg.Block) bool { return from(ssa.Point{Block: b}) })
	}
	return tree.Reachable(at.Block) && from(at)
}

func TestLivenessAfterEveryEdit(t *testing.T) {
	const length = 2
	indexes := []int{0, 1, ssa.End}
	graphgen.Property{Graphs: 200, MaxBlocks: 50, Edits: 15, Start: func(s *graphgen.Source) func() error {
		tree := dom.New(s.Graph)
		liveness := ssa.NewLiveness(loop.New(tree))
		return func() error {
			blocks := s.Blocks(4)
			def := ssa.Point{Block: s.Block(), Index: s.IntN(length)}
			var uses []ssa.Point
			for _, b := range blocks {
				uses = append(uses, ssa.Point{Block: b, Index: indexes[s.IntN(3)]})
			}
			for _, b := range blocks { // mostly, the definition dominates the uses
				if tree.Reachable(b) && tree.Reachable(def.Block) && s.IntN(10) > 0 {
					def.Block = tree.NCA(def.Block, b)
				}
			}
			for b := range s.Graph.Blocks() {
				at := ssa.Point{Block: b, Index: indexes[s.IntN(3)]}
				want := slowIsLive(tree, length, def, uses, at)
				answers := append(liveness.EachSearch(def, uses, at), liveness.IsLive(def, uses, at))
				if slices.Contains(answers, !want) {
					return fmt.Errorf("made at %v and used at %v: at %v got %v, want %v", def, uses, at, answers, want)
				}
			}
			return nil
		}
	}}.Test(t)
}

// inSSAForm returns a random function whose moves are folded.
func inSSAForm(seed uint64) (*toyir.Func, *loop.Forest) {
	s := graphgen.New(seed, 20)
	for range s.IntN(8) {
		s.Edit()
	}
	f, tree := toyir.Random(s.Rand, s.Graph, 5, 5), dom.New(s.Graph)
	ssa.Build(tree, f.Vars, f)
	f.FoldMoves()
	return f, loop.New(tree)
}

// pointsOf returns where each instruction of a reachable block stands and is used.
func pointsOf(f *toyir.Func, tree *dom.Tree) (defs map[*toyir.Instr]ssa.Point, uses map[*toyir.Instr][]ssa.Point, length int) {
	defs, uses = map[*toyir.Instr]ssa.Point{}, map[*toyir.Instr][]ssa.Point{}
	for b := range tree.Preorder(f.Graph.Entry()) {
		length = max(length, len(f.Code[b]))
		for i, in := range f.Code[b] {
			defs[in] = ssa.Point{Block: b, Index: i}
			for k, arg := range in.Args {
				use := defs[in]
				if in.Op == toyir.Phi {
					use = ssa.Point{Block: f.Graph.Preds(b)[k], Index: ssa.End}
				}
				uses[arg] = append(uses[arg], use)
			}
		}
	}
	return defs, uses, length
}

func TestLiveSets(t *testing.T) {
	for seed := range uint64(200) {
		f, forest := inSSAForm(seed)
		tree := forest.Tree()
		sets := ssa.FindLiveSets(tree, f)
		defs, uses, length := pointsOf(f, tree)
		for b := range f.Graph.Blocks() {
			for index, got := range map[int][]*toyir.Instr{0: sets.In(b), ssa.End: sets.Out(b)} {
				members := 0
				for v, def := range defs {
					want := slowIsLive(tree, length, def, uses[v], ssa.Point{Block: b, Index: index})
					if want {
						members++
					}
					if slices.Contains(got, v) != want {
						t.Fatalf("seed %d: the value at %v is live at index %d of block %d: want %v", seed, def, index, b, want)
					}
				}
				if len(got) != members {
					t.Fatalf("seed %d: block %d has %d live values at index %d, want %d", seed, b, len(got), index, members)
				}
			}
		}
	}
}
