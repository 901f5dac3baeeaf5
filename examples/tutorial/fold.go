package main

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
)

// track starts to follow where a variable needs phis.
func (f *Func) track(variable string) *df.Tracked {
	var defs []cfg.Block
	for _, b := range f.Blocks {
		if slices.ContainsFunc(b.Code, func(in *Instr) bool { return in.Dest == variable && in.Op != "phi" }) {
			defs = append(defs, f.index.Block(b))
		}
	}
	return df.Track(f.tree, defs...)
}

// foldBranches turns each branch on a constant into a jump, until none is left.
func (f *Func) foldBranches(variables []string, log io.Writer) {
	sets := map[string]*df.Tracked{}
	for _, variable := range variables {
		sets[variable] = f.track(variable)
		defer sets[variable].Close()
	}
	for {
		i := slices.IndexFunc(f.Blocks, f.branchesOnConstant)
		if i < 0 {
			break
		}
		fmt.Fprintf(log, "fold the branch in %s\n", f.Blocks[i].Name)
		f.fold(f.Blocks[i])
		for _, variable := range variables {
			_, lost := sets[variable].Changes()
			for _, b := range lost {
				f.removePhi(b, variable, log)
			}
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

// removePhi replaces the phi of a variable in b by the one value that still reaches it.
func (f *Func) removePhi(b cfg.Block, variable string, log io.Writer) {
	block := f.index.Value(b)
	i := slices.IndexFunc(block.Code, func(in *Instr) bool { return in.Op == "phi" && in.Dest == variable })
	if i < 0 || !f.tree.Reachable(b) {
		return // ssa.Build left the phi out as dead, or it goes with its block
	}
	phi, value := block.Code[i], f.valueAtEnd(f.tree.Idom(b), variable)
	fmt.Fprintf(log, "  %s becomes %s\n", phi.Name, value.Name)
	block.Code = slices.Delete(block.Code, i, i+1)
	f.replaceUses(phi, value)
}

// valueAtEnd returns the last assignment or phi of a variable in the nearest
// dominator of b that has one.
func (f *Func) valueAtEnd(b cfg.Block, variable string) *Instr {
	for ; b != cfg.None; b = f.tree.Idom(b) {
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
