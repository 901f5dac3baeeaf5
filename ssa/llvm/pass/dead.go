package pass

import (
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

func isDead(v *llvm.Value) bool {
	return v.Op().IsInstr() && v.Block() != nil && !v.IsUsed() && isRemovable(v)
}

// erase removes v, and then whatever only it kept alive.
func (c *context) erase(v *llvm.Value) {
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
		c.count(instrRemoved)
	}
}

func (c *context) eraseIfDead(v *llvm.Value) bool {
	if !isDead(v) {
		return false
	}
	c.count(instrRemoved)
	c.erase(v)
	return true
}

// sweep removes every instruction that is dead.
func (c *context) sweep() {
	for b := range c.f.Blocks() {
		for v := range b.Instrs() {
			c.eraseIfDead(v)
		}
	}
}

// removeUnreachable establishes the form that most passes need. Dead code obeys
// no dominance: an instruction there may even use itself.
func (c *context) removeUnreachable() {
	if !c.allReachable {
		c.effort.events[blockRemoved] += c.f.RemoveUnreachable()
		c.allReachable = true
	}
}

// removeCutOff removes the blocks that died with edges into targets, in a
// function that had no dead blocks before. It returns the blocks that stay and
// have lost an edge.
func (c *context) removeCutOff(targets []*llvm.Block) (survivors []*llvm.Block) {
	var dead []*llvm.Block
	tree := c.f.Dom()
	c.seen.Clear(c.f.NumBlocks())
	visit := func(b *llvm.Block) {
		switch {
		case !c.seen.Add(b.ID()):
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
	c.effort.events[blockRemoved] += len(dead)
	c.f.RemoveBlocks(dead...)
	return survivors
}
