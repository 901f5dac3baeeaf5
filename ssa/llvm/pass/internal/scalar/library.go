package scalar

import (
	"math"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/libc"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// call has the folds of the C library that need new instructions, or remove several.
func (k *combiner) call(v *llvm.Value) *llvm.Value {
	if v.Intrinsic() != "" {
		return nil
	}
	if a, ok := libc.Allocated(v); ok {
		k.dropAllocation(v, a.Family)
		return nil
	}
	if v.NumArgs() < 2 || !v.Arg(v.NumArgs()-1).Op().IsConst() {
		return nil
	}
	f := libc.Called(v)
	if f == nil {
		return nil
	}
	switch f.Name {
	case "strcpy":
		return k.copyText(v)
	case "memcmp", "bcmp":
		return k.compareWords(v)
	}
	return nil
}

// copyText turns the copy of a known string into one of a known size, which alias analysis and the back end understand.
func (k *combiner) copyText(v *llvm.Value) *llvm.Value {
	to, from := v.Arg(0), v.Arg(1)
	text, ok := fold.Text(from, math.MaxUint64, true)
	if !ok || to.Type() != v.Type() || !libc.MayIntroduce(k.F, "memcpy") {
		return nil
	}
	size := k.F.Int(llvm.IntType(k.layout.IndexBits(to.Type())), uint64(len(text)+1))
	memcpy := k.Module.Intrinsic("llvm.memcpy", to.Type(), from.Type(), size.Type())
	k.made(llvm.Before(v).Call(memcpy, to, from, size, k.F.Bool(false)))
	return to
}

// compareWords turns a memcmp of one word that is only tested for zero into two loads. The back end would do
// that too, but too late to keep a local in a register.
//
//	memcmp(p, "else", 4) == 0   ⇒   load i32 p == 0x65736c65
func (k *combiner) compareWords(v *llvm.Value) *llvm.Value {
	size, _ := v.Arg(2).Uint64()
	isWord := size == 1 || size == 2 || size == 4 || size == 8
	if !isWord || !effects.HasOneUse(v) || k.Module.TypedPointers() || k.F.Attrs().Has(llvm.Sanitized) {
		return nil
	}
	test := k.firstUses(v, make([]use, 0, 1))[0].user
	if !isEqualityTest(test) || !test.Operand(1).IsInt(0) {
		return nil
	}
	var words [2]*llvm.Value
	for i := range words {
		words[i] = k.made(llvm.Before(v).Load(llvm.IntType(8*int(size)), v.Arg(i)))
		words[i].SetAlign(1)
	}
	differ := k.made(llvm.Before(v).ICmp(llvm.NE, words[0], words[1]))
	return k.made(llvm.Before(v).Cast(llvm.ZExt, differ, v.Type()))
}

func isEqualityTest(v *llvm.Value) bool {
	return v.Op() == llvm.ICmp && (v.Predicate() == llvm.EQ || v.Predicate() == llvm.NE)
}

// maxHeapUses is the most instructions that go with an allocation.
const maxHeapUses = 64

// dropAllocation removes an object that is only written, tested for null and freed.
//
// The result is the run in which the allocation succeeds. That is always one that C allows, but a
// program that asks for too much on purpose expects to see the failure, so a tested size must be small.
func (k *combiner) dropAllocation(call *llvm.Value, family string) {
	doomed := []*llvm.Value{call}
	for next := 0; next < len(doomed); next++ {
		address := doomed[next]
		if address.Type().Kind() != llvm.PointerKind {
			continue
		}
		for user, i := range address.Uses() {
			if user.Op().IsDebug() {
				break
			}
			k.budget.Spend(1)
			isNullTest := isEqualityTest(user) && user.Operand(1-i).Op() == llvm.Null && address == call
			if len(doomed) > maxHeapUses || !(isNullTest && isModest(call)) && !leavesUnread(user, i, family) {
				return
			}
			doomed = append(doomed, user)
		}
	}
	for _, v := range slices.Backward(doomed) {
		if v.Op() == llvm.ICmp {
			k.replace(v, k.F.Bool(v.Predicate() == llvm.NE))
		} else {
			k.erase(v)
		}
	}
	k.CountMany(work.InstrRemoved, len(doomed))
}

// leavesUnread reports whether user only steps from its operand i, writes there or frees it.
func leavesUnread(user *llvm.Value, i int, family string) bool {
	switch user.Op() {
	case llvm.GetElementPtr, llvm.BitCast:
		return user.Type().Kind() == llvm.PointerKind
	case llvm.Store:
		return i == 1 && memory.IsPlainAccess(user)
	case llvm.Call:
		return i == 1 && (memory.IsTransfer(user) || libc.Freed(user) == family)
	}
	return false
}

// isModest reports whether the arguments of an allocator, which are sizes and alignments, are all small
// constants. An aligned_alloc fails unless its alignment is a power of two, and may unless that divides the size.
func isModest(call *llvm.Value) bool {
	const small = 1 << 12
	size, align := uint64(1), uint64(1)
	for i := range call.NumArgs() {
		switch n, ok := call.Arg(i).Uint64(); {
		case !ok || n == 0 || n > small:
			return false
		case call.HasArgAttr(i, "allocalign"):
			align = n
		default:
			size *= n
		}
	}
	return align&(align-1) == 0 && size%align == 0 && call.Type().AddrSpace() == 0
}
