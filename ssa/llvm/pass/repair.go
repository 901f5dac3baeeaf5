package pass

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/ssa"
	"github.com/idom-go/idom/ssa/llvm"
)

type definition = ssa.Def[*llvm.Value]

// An operand is one use of a value.
type operand struct {
	user  *llvm.Value
	index int
}

// block returns where the value must be available: for a phi, in the predecessor.
func (o operand) block() *llvm.Block {
	if o.user.Op() == llvm.Phi {
		_, pred := o.user.Incoming(o.index)
		return pred
	}
	return o.user.Block()
}

// appendUsesOutside appends the uses of v in the blocks that inside rejects.
func appendUsesOutside(dst []operand, v *llvm.Value, inside func(*llvm.Block) bool) []operand {
	for user, i := range v.Uses() {
		if o := (operand{user, i}); !inside(o.block()) {
			dst = append(dst, o)
		}
	}
	return dst
}

// A repairer shows one value to ssa.Repair.
type repairer struct {
	*context
	builder ssa.Builder[*llvm.Value]
	typ     *llvm.Type
	uses    []ssa.Use
	phis    []*llvm.Value
}

// repair points each operand at the definition that reaches it, or at a new phi.
// In a block with a definition, no operand may come before that. It returns the
// new phis, until its next call.
func (c *context) repair(defs []definition, operands []operand) []*llvm.Value {
	r := &c.repairer
	r.context, r.uses, r.phis = c, r.uses[:0], r.phis[:0]
	if len(operands) == 0 {
		return nil
	}
	r.typ = defs[0].Value.Type()
	for _, o := range operands {
		r.uses = append(r.uses, ssa.Use{Block: o.block().ID(), AtEnd: true, Weak: o.user.Op().IsDebug()})
	}
	r.builder.Repair(c.f.Dom(), 0, defs, r.uses, r, func(i int, v *llvm.Value) { operands[i].user.SetOperand(operands[i].index, v) })
	return r.phis
}

func (r *repairer) NewPhi(b cfg.Block, _ ssa.Var) *llvm.Value {
	r.phis = append(r.phis, r.f.Block(b).NewPhi(r.typ))
	r.count(phiPlaced)
	return r.phis[len(r.phis)-1]
}

func (r *repairer) Undefined(ssa.Var) *llvm.Value { return r.f.Poison(r.typ) }

// SetPhiInputs serves both clients of package ssa.
func (c *context) SetPhiInputs(b cfg.Block, phi *llvm.Value, inputs []*llvm.Value) {
	for i, pred := range c.f.Graph().Preds(b) {
		phi.AddIncoming(inputs[i], c.f.Block(pred))
	}
}

// phiCanHold reports whether t is neither a token nor a target's type, which may act as one.
func phiCanHold(t *llvm.Type) bool { return t.Kind() != llvm.TokenKind && t.Kind() != llvm.TargetKind }

// canPassPhi reports whether v may reach a user by way of a phi.
func canPassPhi(v, user *llvm.Value) bool {
	return phiCanHold(v.Type()) && v.Flags()&(llvm.SwiftError|llvm.InAlloca) == 0 && !isLifetimeMarker(user)
}
