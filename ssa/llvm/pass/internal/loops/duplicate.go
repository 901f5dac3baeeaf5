package loops

import (
	"slices"

	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// maxNesting is the deepest loop that is copied or reshaped. Each such edit costs
// the loop forest the size of the loop, which over a deep nest would be quadratic.
const maxNesting = 8

// IsDeep reports whether a loop is nested too deep to be copied or reshaped.
func IsDeep(l *loop.Loop) bool { return l.Depth() > maxNesting }

// sizeOf adds up the costs of some blocks. It reports false if they may not be copied, or have more than limit.
func sizeOf(c *work.Context, blocks []*llvm.Block, limit int) (size int, ok bool) {
	for _, b := range blocks {
		if op := b.Terminator().Op(); b.AddressTaken() || op != llvm.Br && op != llvm.Switch && op != llvm.Unreachable {
			return size, false
		}
		for v := b.First(); v != nil; v = v.Next() {
			if size += analysis.Cost(v); size > limit || !effects.CanCopy(v) || !effects.PhiCanHold(v.Type()) {
				return size, false
			}
			for user := range v.Uses() {
				if !effects.CanPassPhi(v, user) {
					return size, false
				}
			}
		}
	}
	return size, !c.MustKeepJoins()
}

// blocksIfSmall returns the blocks of an innermost loop, dominators first,
// if it may be copied and has at most limit instructions.
func blocksIfSmall(c *work.Context, l *loop.Loop, limit int) (blocks []*llvm.Block, size int) {
	if !l.Exists() || len(l.Children()) > 0 || l.Depth() > maxNesting {
		return nil, 0
	}
	blocks = blocksInOrder(c, l)
	size, ok := sizeOf(c, blocks, limit)
	if !ok {
		return nil, 0
	}
	return blocks, size
}

// reconnect gives each use beyond the original blocks and their copies the version of its value that reaches it.
func reconnect(c *work.Context, blocks []*llvm.Block, copiers ...*llvm.Copier) {
	c.Seen.Clear(c.F.NumBlocks())
	for _, b := range blocks {
		c.Seen.Add(b.ID())
		for _, copier := range copiers {
			c.Seen.Add(copier.Block(b).ID())
		}
	}
	var values []*llvm.Value // first, since the repair adds phis
	for _, b := range blocks {
		values = slices.AppendSeq(values, b.Instrs())
	}
	var uses []work.Operand
	for _, v := range values {
		uses = work.AppendUsesOutside(uses[:0], v, func(b *llvm.Block) bool { return c.Seen.Has(b.ID()) })
		if len(uses) == 0 {
			continue
		}
		defs := []work.Definition{{Block: v.Block().ID(), Value: v}}
		for _, copier := range copiers {
			defs = append(defs, work.Definition{Block: copier.Block(v.Block()).ID(), Value: copier.Value(v)})
		}
		c.Repair(defs, uses)
	}
}

// hintSays reports whether a hint of the loop has one of the given names.
func hintSays(c *work.Context, l *loop.Loop, names ...string) bool {
	for _, latch := range c.BlocksOf(l.Latches()) {
		if hasHintNamed(latch, names) {
			return true
		}
	}
	return false
}

func hasHintNamed(latch *llvm.Block, names []string) bool { return hintNamed(latch, names) != nil }

// hintNamed returns the fields of a hint that has one of the given names, or nil.
func hintNamed(latch *llvm.Block, names []string) []llvm.MDField {
	for i, field := range latch.Terminator().Metadata(work.LoopHint).Fields() {
		hint, isNode := field.Value.(llvm.MDNode)
		if !isNode || i == 0 || hint.Kind() != "" {
			continue
		}
		if fields := hint.Fields(); len(fields) > 0 {
			if name, _ := fields[0].Value.(string); slices.Contains(names, name) {
				return fields
			}
		}
	}
	return nil
}

func foldPhisOf(c *work.Context, blocks ...*llvm.Block) {
	var phis []*llvm.Value
	for _, b := range blocks {
		phis = slices.AppendSeq(phis, b.Phis())
	}
	c.FoldPhis(phis, nil)
}
