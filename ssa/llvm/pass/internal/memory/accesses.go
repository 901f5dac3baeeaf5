package memory

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
)

// An access is an instruction that reads or writes the bytes from start up to end of an alloca.
type access struct {
	instr      *llvm.Value
	start, end int64
	kind       accessKind
}

type accessKind uint8

const (
	typed   accessKind = iota // a load or a store
	fill                      // a memset
	copyIn                    // a memcpy or a memmove to the alloca
	copyOut                   // one from it
)

// valueType returns what a typed access loads or stores.
func (a access) valueType() *llvm.Type {
	if a.instr.Op() == llvm.Store {
		return a.instr.Operand(0).Type()
	}
	return a.instr.Type()
}

func (a access) reads() bool { return a.kind == copyOut || a.instr.Op() == llvm.Load }

// An allocaUse is everything that is done with the address of an alloca.
type allocaUse struct {
	size     int64
	accesses []access
	steps    []step        // the alloca itself, and the addresses that are computed from it
	markers  []*llvm.Value // of its lifetime
	declares []*llvm.Value
	choices  []*llvm.Value // phis and selects of an address
}

// A step is an address at a constant offset in an alloca.
type step struct {
	address *llvm.Value
	offset  int64
}

// find follows the address of an alloca, and reports whether every use is understood.
func (u *allocaUse) find(alloca *llvm.Value) bool {
	size, ok := effects.StaticSize(alloca)
	*u = allocaUse{
		size:     int64(size),
		accesses: u.accesses[:0],
		steps:    append(u.steps[:0], step{alloca, 0}),
		markers:  u.markers[:0],
		declares: u.declares[:0],
		choices:  u.choices[:0],
	}
	layout := alloca.Func().Module().Layout()
	for next := 0; ok && next < len(u.steps); next++ {
		s := u.steps[next]
		for user, i := range s.address.Uses() {
			if !u.add(layout, s, user, i) {
				return false
			}
		}
	}
	return ok
}

func (u *allocaUse) add(layout *llvm.DataLayout, s step, user *llvm.Value, operand int) bool {
	switch op := user.Op(); {
	case op == llvm.Load, op == llvm.Store && operand == 1:
		a := access{instr: user}
		t := a.valueType()
		return memory.IsPlainAccess(user) && t.Sized() && u.addAccess(a, s.offset, layout.StoreSize(t))
	case op == llvm.GetElementPtr:
		offset, ok := addr.ConstantOffset(layout, user)
		u.steps = append(u.steps, step{user, s.offset + offset})
		return ok
	case op == llvm.BitCast:
		u.steps = append(u.steps, step{user, s.offset})
		return user.Type().Kind() == llvm.PointerKind
	case op == llvm.Phi, op == llvm.Select:
		u.choices = append(u.choices, user)
	case op == llvm.DbgDeclare && s.address.Op() == llvm.Alloca && user.NumOperands() == 1:
		u.declares = append(u.declares, user)
	case op.IsDebug():
	case op == llvm.Call && !user.HasBundles():
		return u.addIntrinsic(s, user, operand-1)
	default:
		return false
	}
	return true
}

func (u *allocaUse) addIntrinsic(s step, call *llvm.Value, arg int) bool {
	a := access{instr: call}
	switch name := call.Intrinsic(); {
	case intrinsic.IsLifetimeMarker(name):
		u.markers = append(u.markers, call)
		return true
	case name == intrinsic.Memset:
		a.kind = fill
	case !intrinsic.IsCopy(name):
		return false
	case arg == 0:
		a.kind = copyIn
	default:
		a.kind = copyOut
	}
	const volatileArg = 3
	if call.NumArgs() != volatileArg+1 {
		return false
	}
	length, ok := call.Arg(2).Uint64()
	return ok && call.Arg(volatileArg).IsInt(0) && u.addAccess(a, s.offset, length)
}

// addAccess refuses an access out of bounds, which is undefined but may never run.
func (u *allocaUse) addAccess(a access, offset int64, size uint64) bool {
	a.start, a.end = offset, offset+int64(size)
	u.accesses = append(u.accesses, a)
	return offset >= 0 && size <= uint64(u.size) && a.end <= u.size
}

// copiesWithin reports whether some copy has both its sides in the alloca, which could be cut in different places.
func (u *allocaUse) copiesWithin() bool {
	var into map[*llvm.Value]bool
	for _, a := range u.accesses {
		if a.kind == copyIn {
			if into == nil {
				into = map[*llvm.Value]bool{}
			}
			into[a.instr] = true
		}
	}
	isBothSides := func(a access) bool { return a.kind == copyOut && into[a.instr] }
	return into != nil && slices.ContainsFunc(u.accesses, isBothSides)
}
