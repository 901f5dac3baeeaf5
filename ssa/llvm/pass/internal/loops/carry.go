package loops

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// LoadElim keeps in a register what one iteration stores and the next loads.
//
//	for (i = 1; i < n; i++)       ⇒   t = a[0];
//	  a[i] = a[i - 1] + b[i];         for (i = 1; i < n; i++) a[i] = t = t + b[i];
//
// Both run in every iteration, so the first load can be made before the loop, and nothing else writes the array.
func LoadElim(c *work.Context) {
	if c.Module.TypedPointers() || c.F.Attrs().Has(llvm.Sanitized) {
		return
	}
	for _, l := range naturalLoops(c) {
		if !hasStoreOf(c, l, func(x *llvm.Value) bool { return !analysis.IsInvariant(l, x) }) {
			continue
		}
		if k, _ := NewCounted(c, l); k != nil {
			for _, v := range k.Accesses {
				if v.Op() == llvm.Store && k.AlwaysRuns(v) {
					k.carry(v)
				}
			}
		}
	}
}

func (k *Counted) carry(store *llvm.Value) {
	to, ok := k.StreamOf(store)
	if !ok || max(to.Stride, -to.Stride) < to.Size {
		return
	}
	for _, load := range k.Accesses {
		isAlike := load.Op() == llvm.Load && load.Block() != nil && load.Type() == store.Operand(0).Type()
		if !isAlike || !k.AlwaysRuns(load) {
			continue
		}
		from, ok := k.StreamOf(load)
		if !ok || from.Stride != to.Stride || from.Start.Width() != to.Start.Width() {
			continue
		}
		if behind, ok := to.Start.Minus(from.Start).Constant(); !ok || behind != to.Stride {
			continue
		}
		if k.isWrittenOnlyBy(store, load, from) && k.Preheader() != nil {
			b := llvm.AtEnd(k.Preheader())
			address := from.Start.Build(b)
			first := b.Clone(load)
			first.SetOperand(0, address)
			first.KeepMetadata("tbaa")
			phi := k.Blocks[0].NewPhi(load.Type())
			phi.AddIncoming(first, b.Block())
			phi.AddIncoming(store.Operand(0), k.Exiting)
			load.ReplaceAllUses(phi)
			k.Erase(load)
			k.Count(work.ValueReused)
		}
	}
}

// isWrittenOnlyBy lets pass the stores to other fields of the same elements.
func (k *Counted) isWrittenOnlyBy(store, load *llvm.Value, from Stream) bool {
	harmless, stride := []*llvm.Value{store}, max(from.Stride, -from.Stride)
	for _, v := range k.Accesses {
		if v.Op() != llvm.Store || stride == from.Size {
			continue
		}
		if s, ok := k.StreamOf(v); ok && s.Stride == from.Stride && s.Start.Width() == from.Start.Width() {
			apart, ok := s.Start.Minus(from.Start).Constant()
			if within := (apart%stride + stride) % stride; ok && within >= from.Size && within+s.Size <= stride {
				harmless = append(harmless, v)
			}
		}
	}
	return k.IsUndisturbed(load, false, harmless...)
}
