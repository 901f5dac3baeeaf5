package work

import (
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
)

func isDead(v *llvm.Value) bool {
	return v.Op().IsInstr() && v.Block() != nil && !v.IsUsed() && analysis.IsRemovable(v)
}

// Erase removes v, and then whatever only it kept alive.
func (c *Context) Erase(v *llvm.Value) {
	c.doomed = c.doomed[:0]
	for {
		for _, operand := range v.Operands() {
			if operand.Op().IsInstr() {
				c.doomed = append(c.doomed, operand)
			}
		}
		v.Erase()
		for !isDead(v) {
			if len(c.doomed) == 0 {
				return
			}
			v = slice.Pop(&c.doomed)
		}
		c.Count(InstrRemoved)
	}
}

// EraseIfDead removes v if nothing needs it, and then what only it needed.
func (c *Context) EraseIfDead(v *llvm.Value) bool {
	if !isDead(v) {
		return false
	}
	c.Count(InstrRemoved)
	c.Erase(v)
	return true
}

// Sweep removes every instruction that is dead.
func (c *Context) Sweep() {
	for b := range c.F.Blocks() {
		for v := range b.Instrs() {
			if !v.IsUsed() && !v.Op().IsTerminator() && !v.Op().IsDebug() { // which spares most a call
				c.EraseIfDead(v)
			}
		}
	}
}

// RemoveUnreachable establishes the form that most passes need. Dead code obeys
// no dominance: an instruction there may even use itself.
func (c *Context) RemoveUnreachable() {
	if !c.AllReachable {
		c.CountMany(blockRemoved, c.F.RemoveUnreachable())
		c.AllReachable = true
	}
}

// RemoveCutOff removes the blocks that died with edges into targets, in a
// function that had no dead blocks before. It returns the blocks that stay and
// have lost an edge.
func (c *Context) RemoveCutOff(targets []*llvm.Block) (survivors []*llvm.Block) {
	var dead []*llvm.Block
	tree := c.F.Dom()
	c.Seen.Clear(c.F.NumBlocks())
	visit := func(b *llvm.Block) {
		switch {
		case !c.Seen.Add(b.ID()):
		case tree.Reachable(b.ID()):
			survivors = append(survivors, b)
		default:
			dead = append(dead, b)
		}
	}
	for _, b := range targets {
		visit(b)
	}
	for i := 0; i < len(dead); i++ {
		for _, succ := range dead[i].Succs() {
			visit(succ)
		}
	}
	c.CountMany(blockRemoved, len(dead))
	c.F.RemoveBlocks(dead...)
	return survivors
}
