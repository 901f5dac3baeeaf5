package scalar

import (
	"math/bits"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
)

// An expressionTable finds an instruction that computes the same as another. It
// is a chained hash table whose newest entries are the first to go.
type expressionTable struct {
	buckets []int32 // 1 + the index of the newest entry
	entries []expression
}

type expression struct {
	value      *llvm.Value
	hash       uint32
	generation int32
	older      int32 // as in buckets
}

func (t *expressionTable) reset(values int) {
	t.buckets, t.entries = slice.Zeroed(t.buckets, 1<<bits.Len(uint(values/2))), t.entries[:0]
}

func (t *expressionTable) bucket(hash uint32) *int32 {
	return &t.buckets[hash&uint32(len(t.buckets)-1)]
}

// findOrAdd returns v's twin of the same generation. If there is none it adds v.
func (t *expressionTable) findOrAdd(v *llvm.Value, generation int32) *llvm.Value {
	hash := hashExpression(v, generation)
	bucket := t.bucket(hash)
	for i := *bucket; i != 0; i = t.entries[i-1].older {
		e := &t.entries[i-1]
		if e.hash == hash && e.generation == generation && sameOperands(e.value, v) && e.value.SameOperation(v) {
			return e.value
		}
	}
	t.entries = append(t.entries, expression{v, hash, generation, *bucket})
	*bucket = int32(len(t.entries))
	return nil
}

// truncate drops all but the first n entries.
func (t *expressionTable) truncate(n int) {
	for len(t.entries) > n {
		e := slice.Pop(&t.entries)
		*t.bucket(e.hash) = e.older
	}
}

func isSymmetric(v *llvm.Value) bool {
	return fold.IsCommutative(v.Op()) || v.Op() == llvm.ICmp && (v.Predicate() == llvm.EQ || v.Predicate() == llvm.NE)
}

func hashExpression(v *llvm.Value, generation int32) uint32 {
	const golden = 0x9E3779B97F4A7C15
	hash := uint64(v.Op()) | uint64(v.Predicate())<<8 | uint64(generation)<<16
	mix := func(id int) { hash = (bits.RotateLeft64(hash, 29) ^ uint64(id)) * golden }
	if isSymmetric(v) {
		x, y := v.Operand(0).ID(), v.Operand(1).ID()
		mix(min(x, y))
		mix(max(x, y))
	} else {
		for i := range v.NumOperands() {
			mix(v.Operand(i).ID())
		}
	}
	return uint32(hash >> 32)
}

func sameOperands(v, w *llvm.Value) bool {
	if v.NumOperands() != w.NumOperands() {
		return false
	}
	if isSymmetric(v) && v.Operand(0) == w.Operand(1) && v.Operand(1) == w.Operand(0) {
		return true
	}
	for i, operand := range v.Operands() {
		if w.Operand(i) != operand {
			return false
		}
	}
	return true
}
