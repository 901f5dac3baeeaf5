package llvm

import (
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// checkDominance checks that each definition dominates its uses. Dead code and
// debug instructions may use anything. Most uses are settled without a tree, so
// it asks for one only when it must.
func (f *Func) checkDominance(tree func() *dom.Tree) *fault.Fault {
	f.mem.flags = slice.Zeroed(f.mem.flags, f.NumValues())
	passed := f.mem.flags
	for b := f.first; b != nil; b = b.next {
		for v := b.first; v != nil; v = v.next {
			for i := range v.slots {
				def, at := v.slots[i].val, b
				if !def.op.IsInstr() || v.op.IsDebug() {
					continue
				}
				if v.op == Phi { // the use is at the end of the predecessor
					at = v.slots[i+1].val.block
				}
				var ok bool
				switch {
				case def.op == Invoke:
					ok = v.op == Phi && at == def.block && b == at.Succ(0) || normalEdgeDominates(tree(), def.block, at)
				case def.block == at:
					ok = v.op == Phi || passed[def.id]
				default:
					ok = def.block == f.first || tree().Dominates(def.block.id, at.id)
				}
				switch {
				case ok || !tree().Reachable(at.id):
				case v.slots[i].isMetadata(): // LLVM asks no dominance of it, but the passes would
					return f.rareForm(int(v.pos), "a metadata argument that its definition does not dominate")
				default:
					return v.faultf("the definition of %s does not dominate this use", def.excerpt())
				}
			}
			passed[v.id] = true
		}
	}
	return nil
}

// normalEdgeDominates reports whether every path to at takes the normal edge of
// the invoke that ends from.
func normalEdgeDominates(tree *dom.Tree, from, at *Block) bool {
	normal := from.Succ(0)
	if !tree.Dominates(normal.id, at.id) {
		return false
	}
	for pred, edge := range normal.Preds() {
		other := pred != from || edge != 0
		if other && tree.Reachable(pred.id) && !tree.Dominates(normal.id, pred.id) {
			return false
		}
	}
	return true
}
