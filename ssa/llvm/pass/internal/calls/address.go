package calls

import (
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
)

// A usage is a set of the things that are done with an address, beside reading through it.
type usage uint8

const (
	written  usage = 1 << iota
	compared       // its number may be learnt, which gives no right to use it
	lent           // a callee has it until it returns
	captured       // anyone may have it

	anyUsage = written | compared | lent | captured
)

// usageBy returns what an instruction that derives no address does with its operand i.
func usageBy(user *llvm.Value, i int) usage {
	switch op := user.Op(); {
	case op == llvm.Load && memory.IsPlainAccess(user):
		return 0
	case op == llvm.Store && memory.IsPlainAccess(user) && i == 1:
		return written
	case op == llvm.ICmp:
		return compared
	case op != llvm.Call && op != llvm.Invoke, i == 0, i > user.NumArgs():
		return anyUsage
	case memory.IsTransfer(user) && i == 2:
		return 0
	case memory.IsTransfer(user), effects.IsLifetimeMarker(user):
		return written
	}
	return usageAsArgument(user, i-1)
}

func usageAsArgument(call *llvm.Value, i int) usage {
	if call.HasArgAttr(i, "byval") {
		return lent
	}
	u := lent
	switch captures, _ := call.ArgAttr(i, "captures"); {
	case call.HasArgAttr(i, "returned"):
		return anyUsage
	case captures.Value == "address", captures.Value == "address_is_null":
		u |= compared
	case captures.Value != "none" && !call.HasArgAttr(i, "nocapture"):
		return anyUsage
	}
	if !call.Attrs().Has(llvm.NoWrite) && !call.HasArgAttr(i, "readonly") && !call.HasArgAttr(i, "readnone") {
		u |= written
	}
	return u
}

// derivesAddress reports whether the result of v is based on its operands that are addresses.
func derivesAddress(v *llvm.Value) bool {
	switch v.Op() {
	case llvm.GetElementPtr, llvm.BitCast, llvm.Phi, llvm.Select:
		return v.Type().Kind() == llvm.PointerKind
	}
	return false
}

// A tracer follows addresses to the instructions that do something with them.
type tracer struct {
	seen    marks.Set[int32] // by ID
	pending []*llvm.Value
}

// trace calls visit for each use of the roots, which are parameters or instructions of one function, and of
// what is derived from them. It reports whether it came to the end, which visit or a limit on the uses may prevent.
func (t *tracer) trace(f *llvm.Func, limit int, visit func(user *llvm.Value, i int) bool, roots ...*llvm.Value) bool {
	t.seen.Clear(f.NumValues())
	t.pending = append(t.pending[:0], roots...)
	for len(t.pending) > 0 {
		for user, i := range slice.Pop(&t.pending).Uses() {
			if user.Op().IsDebug() {
				break
			}
			switch limit--; {
			case limit < 0:
				return false
			case !derivesAddress(user):
				if !visit(user, i) {
					return false
				}
			case t.seen.Add(int32(user.ID())):
				t.pending = append(t.pending, user)
			}
		}
	}
	return true
}

// maxTraced is the most uses that are followed from one address, since many addresses may share them.
const maxTraced = 512

// usageOf returns all that is done with a parameter or an instruction. A function that
// passes a parameter on to itself, in the same place, does nothing new with it.
func (t *tracer) usageOf(f *llvm.Func, address *llvm.Value) (u usage) {
	visit := func(user *llvm.Value, i int) bool {
		isSamePlace := address.Op() == llvm.Param && i == address.ID()+1
		if !isSamePlace || !isSelfCall(user) {
			u |= usageBy(user, i)
		}
		return u&captured == 0
	}
	if !t.trace(f, maxTraced, visit, address) {
		return anyUsage
	}
	return u
}

func isSelfCall(v *llvm.Value) bool {
	return v.Op().IsCall() && v.Callee().Symbol() == v.Func().Symbol() && v.MatchesCallee() && !v.HasBundles()
}
