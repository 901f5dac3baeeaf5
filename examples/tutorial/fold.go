package main

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/ssa"
)

// track starts to follow where the variables need phis. Both ssa.Build and ssa.Live
// number them by their place in the list.
func (f *Func) track(variables []string) *ssa.Live {
	live := ssa.NewLive(f.tree)
	for _, variable := range variables {
		var defs []cfg.Block
		for _, b := range f.Blocks {
			if slices.ContainsFunc(b.Code, func(in *Instr) bool { return in.Dest == variable && in.Op != "phi" }) {
				defs = append(defs, f.index.Block(b))
			}
		}
		live.AddVar(defs...)
	}
	return live
}

// foldBranches turns each branch on a constant into a jump, until none is left.
func (f *Func) foldBranches(variables []string, log io.Writer) {
	live := f.track(variables)
	defer live.Close()
	for {
		i := slices.IndexFunc(f.Blocks, f.branchesOnConstant)
		if i < 0 {
			break
		}
		fmt.Fprintf(log, "fold the branch in %s\n", f.Blocks[i].Name)
		f.fold(f.Blocks[i])
		_, removed := live.Changes()
		for _, phi := range removed {
			f.removePhi(live, phi, variables[phi.Var], log)
		}
	}
	f.removeUnreachable()
}

func (f *Func) branchesOnConstant(b *Block) bool {
	return len(b.Succs) == 2 && b.Code[len(b.Code)-1].Args[0].Op == "const" && f.tree.Reachable(f.index.Block(b))
}

// fold removes the edge that b never takes, from the IR and from the graph.
func (f *Func) fold(b *Block) {
	last := len(b.Code) - 1
	taken, untaken := b.Succs[0], b.Succs[1]
	if b.Code[last].Args[0].Const == 0 {
		taken, untaken = untaken, taken
	}
	b.Code, b.Succs = b.Code[:last], []*Block{taken}
	f.graph.RemoveEdge(f.index.Block(b), f.index.Block(untaken))
}

// removePhi replaces the phi of a variable by the one value that still reaches it.
func (f *Func) removePhi(live *ssa.Live, gone ssa.Phi, variable string, log io.Writer) {
	block := f.index.Value(gone.Block)
	i := slices.IndexFunc(block.Code, func(in *Instr) bool { return in.Op == "phi" && in.Dest == variable })
	if i < 0 || !f.tree.Reachable(gone.Block) {
		return // ssa.Build left the phi out as dead, or it goes with its block
	}
	from, _ := live.Reaching(gone.Var, gone.Block)
	phi, value := block.Code[i], f.valueAtEnd(from, variable)
	fmt.Fprintf(log, "  %s becomes %s\n", phi.Name, value.Name)
	block.Code = slices.Delete(block.Code, i, i+1)
	f.replaceUses(phi, value)
}

// valueAtEnd returns the last assignment or phi of a variable in b, which is
// cfg.None where no assignment reaches.
func (f *Func) valueAtEnd(b cfg.Block, variable string) *Instr {
	if b != cfg.None {
		for _, in := range slices.Backward(f.index.Value(b).Code) {
			if in.Dest == variable {
				return in
			}
		}
	}
	return undefined
}

// replaceUses searches the whole function. A real IR would keep lists of uses.
func (f *Func) replaceUses(old, value *Instr) {
	for _, b := range f.Blocks {
		for _, in := range b.Code {
			for i, arg := range in.Args {
				if arg == old {
					in.Args[i] = value
				}
			}
			for pred, input := range in.Incoming {
				if input == old {
					in.Incoming[pred] = value
				}
			}
		}
	}
}

// removeUnreachable drops the blocks that cannot run, and the phis' inputs from
// edges that are gone.
func (f *Func) removeUnreachable() {
	f.Blocks = slices.DeleteFunc(f.Blocks, func(b *Block) bool { return !f.tree.Reachable(f.index.Block(b)) })
	for _, b := range slices.Collect(f.graph.Blocks()) {
		if !f.tree.Reachable(b) {
			f.graph.RemoveBlock(b)
		}
	}
	for _, b := range f.Blocks {
		preds := f.graph.Preds(f.index.Block(b))
		for _, in := range b.Code {
			maps.DeleteFunc(in.Incoming, func(pred *Block, _ *Instr) bool { return !slices.Contains(preds, f.index.Block(pred)) })
		}
	}
}
