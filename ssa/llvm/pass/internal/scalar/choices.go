package scalar

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// maxChoiceUses is the most uses that are looked at of a condition, and of each select on it.
const maxChoiceUses = 16

// settleChoices gives each use below b of a select on cond the arm that it must have
// there. An iterator's next leaves this form:
//
//	i1 = select more, i+1, i;  br more, b, done;  b: use i1    ⇒    b: use i+1
func settleChoices(c *work.Context, cond *llvm.Value, truth bool, b *llvm.Block) {
	type use struct {
		user    *llvm.Value
		operand int
	}
	firstUses := func(v *llvm.Value) (uses [maxChoiceUses]use, n int) {
		for user, i := range v.Uses() {
			if n == len(uses) {
				break
			}
			if !user.Op().IsDebug() {
				uses[n] = use{user, i}
				n++
			}
		}
		return uses, n
	}
	arm := 2
	if truth {
		arm = 1
	}
	choices, n := firstUses(cond)
	for _, choice := range choices[:n] {
		if choice.user.Op() != llvm.Select || choice.operand != 0 || choice.user.Operand(arm).CanTrap() {
			continue
		}
		uses, n := firstUses(choice.user)
		for _, u := range uses[:n] {
			value, at := choice.user.Operand(arm), u.user.Block()
			if u.user.Op() == llvm.Phi {
				_, at = u.user.Incoming(u.operand)
			}
			switch {
			case !b.Dominates(at):
				continue
			case u.user.Op() == llvm.Phi: // parallel edges must agree
				u.user.SetIncomingFor(at, value)
			default:
				u.user.SetOperand(u.operand, value)
			}
			c.Count(work.ValueFolded)
		}
	}
}
