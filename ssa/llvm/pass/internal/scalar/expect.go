package scalar

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// The weights of a likely edge and of the others, as LLVM has them.
const likely, unlikely = 2000, 1

// LowerExpect turns each llvm.expect into weights on the branch that tests it.
func LowerExpect(c *work.Context) {
	for b := range c.F.Blocks() {
		for v := b.First(); v != nil; {
			next := v.Next()
			if name := v.Intrinsic(); v.Op() == llvm.Call && (name == "expect" || name == "expect.with.probability") && v.Arg(0) != v {
				weigh(c, v)
				v.ReplaceAllUses(v.Arg(0))
				v.Erase()
				c.Count(work.ValueFolded)
			}
			v = next
		}
	}
}

func weigh(c *work.Context, call *llvm.Value) {
	expected := call.Arg(1)
	if probability, stated := call.Arg(call.NumArgs() - 1).Float64(); expected.Op() != llvm.ConstInt || stated && probability < 0.9 {
		return
	}
	for user := range call.Uses() {
		if user.Op() != llvm.ICmp {
			weighBranch(c, user, expected)
		} else if outcome := fold.Compare(c.F, user.Predicate(), expected, user.Operand(1)); outcome != nil {
			for branch := range user.Uses() {
				weighBranch(c, branch, outcome)
			}
		}
	}
}

func weighBranch(c *work.Context, branch, expected *llvm.Value) {
	if branch.Op() != llvm.Br && branch.Op() != llvm.Switch {
		return
	}
	b, weights := branch.Block(), []any{"branch_weights"}
	target := b.SuccFor(expected)
	for _, succ := range b.Succs() {
		if succ == target {
			weights = append(weights, likely)
		} else {
			weights = append(weights, unlikely)
		}
	}
	branch.SetMetadata("prof", c.Module.Tuple(weights...))
}

// DropAssumes removes each llvm.assume. No pass here reads them, and they keep
// dead code alive and blocks from being merged.
func DropAssumes(c *work.Context) {
	for v := range c.F.Instrs() {
		if v.Op() == llvm.Call && v.Intrinsic() == "assume" {
			c.Erase(v)
			c.Count(work.InstrRemoved)
		}
	}
}
