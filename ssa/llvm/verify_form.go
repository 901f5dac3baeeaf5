package llvm

import (
	"fmt"
	"strings"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// checkForm checks what a pass takes for granted: the shape of each block, the
// types of each instruction, and that phis and edges match. It needs no graph.
func (f *Func) checkForm() *fault.Fault {
	if edge := f.first.label.firstUse; edge != nil {
		return edge.user.faultf("the entry block cannot be the target of a branch")
	}
	var values []*Value // scratch for checkPhis
	for b := f.first; b != nil; b = b.next {
		if b.Terminator() == nil {
			return b.label.faultf("block %s does not end with a terminator", b.excerpt())
		}
		for v := b.first; v != nil; v = v.next {
			if v.op == Phi && v.prev != nil && v.prev.op != Phi {
				return v.faultf("a phi must come before the other instructions of its block")
			}
			if v.op.IsPad() && v.prev != nil && v.prev.op != Phi {
				return v.faultf("a %s must be the first instruction after the phis", v.op)
			}
			if problem := v.typeProblem(); problem != "" {
				return v.faultf("%s", problem)
			}
		}
		if b.first.op == Phi {
			if values == nil {
				f.mem.entries = slice.Zeroed(f.mem.entries, f.NumBlocks())
				values = f.mem.entries
			}
			if bad := b.checkPhis(values); bad != nil {
				return bad
			}
		}
	}
	return nil
}

// faultf blames an instruction or a label. An instruction of a new function has no place, so it is quoted.
func (v *Value) faultf(format string, args ...any) *fault.Fault {
	if v.fn.sym.end == 0 && v.op.IsInstr() {
		oneLine := strings.Join(strings.Fields(v.Text()), " ") // a switch has several
		return fault.At(0, "%s, at '%s' in block %s", fmt.Sprintf(format, args...), fault.Excerpt(oneLine), v.block)
	}
	return fault.At(int(v.pos), format, args...)
}

// checkPhis checks that each phi has one entry for each edge into b, and one
// value for each predecessor. values is scratch space, by block ID.
func (b *Block) checkPhis(values []*Value) *fault.Fault {
	for phi := range b.Phis() {
		for pred := range b.Preds() {
			pred.tally++
			values[pred.id] = nil
		}
		bad := phi.matchEntries(values)
		for pred := range b.Preds() {
			if pred.tally > 0 && bad == nil {
				bad = phi.faultf("phi lacks an entry for an edge from %s", pred.excerpt())
			}
			pred.tally = 0
		}
		if bad != nil {
			return bad
		}
	}
	return nil
}

// mayBeEqual allows for LLVM's folding of expressions, and for a list of zeros beside zeroinitializer.
func mayBeEqual(a, b *Value) bool {
	return a == b || a.op.IsConst() && b.op.IsConst() && (a.op == OtherConst || b.op == OtherConst)
}

// matchEntries counts the entries of a phi off the tallies of their blocks.
func (v *Value) matchEntries(values []*Value) *fault.Fault {
	for i := range v.NumOperands() {
		w, pred := v.Incoming(i)
		if pred.tally == 0 {
			return v.faultf("phi has an entry for %s without an edge from there to match it", pred.excerpt())
		}
		pred.tally--
		if first := values[pred.id]; first != nil && !mayBeEqual(first, w) {
			return v.faultf("phi has different values for the edges from %s", pred.excerpt())
		}
		values[pred.id] = w
	}
	return nil
}
