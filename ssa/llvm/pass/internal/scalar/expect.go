package scalar

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// The weights of a likely edge and of the others, as LLVM has them.
const likely, unlikely = 2000, 1

// leastLikely is the lowest stated probability that earns those weights.
const leastLikely = 0.9

// LowerExpect turns each llvm.expect into weights on the branch that tests it.
func LowerExpect(c *work.Context) {
	// A chain of hints is taken from its start, so that no use is moved twice.
	calls := c.IntrinsicCalls(intrinsic.IsExpect)
	calls = slices.DeleteFunc(calls, func(call *llvm.Value) bool { return isExpect(call.Arg(0)) })
	for i := 0; i < len(calls); i++ {
		call := calls[i]
		for user, operand := range call.Uses() {
			if operand == 1 && isExpect(user) { // the callee is operand 0
				calls = append(calls, user)
			}
		}
		weigh(c, call)
		call.ReplaceAllUses(call.Arg(0))
		call.Erase()
		c.Count(work.ValueFolded)
	}
}

func isExpect(v *llvm.Value) bool {
	return v.Op() == llvm.Call && intrinsic.IsExpect(v.Intrinsic())
}

func weigh(c *work.Context, call *llvm.Value) {
	expected := call.Arg(1)
	probability, stated := call.Arg(call.NumArgs() - 1).Float64()
	if expected.Op() != llvm.ConstInt || stated && probability < leastLikely {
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
	for _, call := range c.IntrinsicCalls(func(base string) bool { return base == intrinsic.Assume }) {
		c.Erase(call)
		c.Count(work.InstrRemoved)
	}
}
