package work

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/ssa"
	"github.com/idom-go/idom/ssa/llvm"
)

// Definition is a value that is available at the end of a block.
type Definition = ssa.Def[*llvm.Value]

// An Operand is one use of a value.
type Operand struct {
	User  *llvm.Value
	Index int
}

// Block returns where the value must be available: for a phi, in the predecessor.
func (o Operand) Block() *llvm.Block {
	if o.User.Op() == llvm.Phi {
		_, pred := o.User.Incoming(o.Index)
		return pred
	}
	return o.User.Block()
}

// AppendUsesOutside appends the uses of v in the blocks that inside rejects.
func AppendUsesOutside(dst []Operand, v *llvm.Value, inside func(*llvm.Block) bool) []Operand {
	for user, i := range v.Uses() {
		if o := (Operand{user, i}); !inside(o.Block()) {
			dst = append(dst, o)
		}
	}
	return dst
}

// A repairer shows one value to ssa.Repair.
type repairer struct {
	*Context
	builder       ssa.Builder[*llvm.Value]
	typ           *llvm.Type
	uses          []ssa.Use
	phis          []*llvm.Value
	steps         int // of all repairs
	finder        df.Finder
	blocks, joins []cfg.Block
}

// Repair points each operand at the definition that reaches it, or at a new phi.
// In a block with a definition, no operand may come before that. It returns the
// new phis, until its next call.
func (c *Context) Repair(defs []Definition, operands []Operand) []*llvm.Value {
	r := &c.repairer
	r.Context = c
	r.uses, r.phis = r.uses[:0], r.phis[:0]
	if len(operands) == 0 {
		return nil
	}
	r.typ = defs[0].Value.Type()
	for _, o := range operands {
		r.uses = append(r.uses, ssa.Use{Block: o.Block().ID(), AtEnd: true, Weak: o.User.Op().IsDebug()})
	}
	rewrite := func(i int, v *llvm.Value) { operands[i].User.SetOperand(operands[i].Index, v) }
	r.builder.Repair(c.F.Dom(), 0, defs, r.uses, r, rewrite)
	if slices.ContainsFunc(r.uses, func(u ssa.Use) bool { return !u.Weak }) { // debug info must cost nothing
		r.steps += r.builder.RepairSteps()
	}
	return r.phis
}

// RepairBound returns the most phis and phi entries that one value of b can need once b has
// been copied. They lie where the ways out of b meet, among the blocks that it dominates.
func (c *Context) RepairBound(b *llvm.Block) (entries int) {
	r, tree := &c.repairer, c.F.Dom()
	r.blocks = r.blocks[:0]
	for _, succ := range b.Succs() {
		if tree.StrictlyDominates(b.ID(), succ.ID()) {
			r.blocks = append(r.blocks, succ.ID())
		}
	}
	r.joins = r.finder.IteratedBelow(append(r.joins[:0], r.blocks...), tree, b.ID(), r.blocks)
	r.steps += r.finder.Steps()
	for _, join := range r.joins {
		entries += 1 + len(c.F.Graph().Preds(join))
	}
	return entries
}

// SearchSteps returns a count that grows with the searching that repairs and updates
// of the dominator tree do. A pass learns from it what its edits have really cost.
func (c *Context) SearchSteps() int { return c.repairer.steps + c.F.Dom().Steps() }

func (r *repairer) NewPhi(b cfg.Block, _ ssa.Var) *llvm.Value {
	r.phis = append(r.phis, r.F.Block(b).NewPhi(r.typ))
	r.Count(PhiPlaced)
	return r.phis[len(r.phis)-1]
}

func (r *repairer) Undefined(ssa.Var) *llvm.Value { return r.F.Poison(r.typ) }

// SetPhiInputs serves both clients of package ssa.
func (c *Context) SetPhiInputs(b cfg.Block, phi *llvm.Value, inputs []*llvm.Value) {
	for i, pred := range c.F.Graph().Preds(b) {
		phi.AddIncoming(inputs[i], c.F.Block(pred))
	}
}
