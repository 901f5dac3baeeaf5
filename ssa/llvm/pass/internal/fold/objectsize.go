package fold

import (
	"math/bits"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
)

// ObjectSize returns what a call of llvm.objectsize gives if its object is in sight: the bytes
// from the address to the object's end. Otherwise it returns nil. Where there are several
// objects, only a final answer may be a bound, since a later one could be better.
func ObjectSize(call *llvm.Value, final bool) *llvm.Value {
	s := sizer{f: call.Func(), least: call.Arg(1).IsInt(1), steps: 32}
	s.nullIsUnknown = call.NumArgs() > 2 && call.Arg(2).IsInt(1)
	s.exact = !final || IsDynamicSize(call)
	size, ok := s.remaining(call.Arg(0), 0)
	if !ok || bits.Len64(size) > call.Type().Bits() {
		return nil
	}
	return s.f.Int(call.Type(), size)
}

// IsDynamicSize reports whether a call of llvm.objectsize may be answered at run time.
func IsDynamicSize(call *llvm.Value) bool { return call.NumArgs() > 3 && call.Arg(3).IsInt(1) }

type sizer struct {
	f             *llvm.Func
	least         bool // of several objects, the one with the least room counts
	exact         bool // they must all have the same
	nullIsUnknown bool
	steps         int // that are left
}

func (s *sizer) remaining(address *llvm.Value, offset int64) (size uint64, ok bool) {
	if s.steps--; s.steps < 0 {
		return 0, false
	}
	base, more := addr.BaseAndOffset(s.f.Module().Layout(), address)
	offset += more
	switch base.Op() {
	case llvm.Null:
		return 0, !s.nullIsUnknown && base.Type().AddrSpace() == 0
	case llvm.AddrSpaceCast:
		return s.remaining(base.Operand(0), offset)
	case llvm.Phi, llvm.Select:
		return s.remainingOfAny(base, offset)
	}
	size, ok = ConstantSize(s.f, base)
	if offset < 0 || uint64(offset) > size {
		return 0, ok
	}
	return size - uint64(offset), ok
}

func (s *sizer) remainingOfAny(choice *llvm.Value, offset int64) (size uint64, found bool) {
	for i, input := range choice.Operands() {
		if choice.Op() == llvm.Select && i == 0 {
			continue
		}
		room, ok := s.remaining(input, offset)
		switch {
		case !ok, found && s.exact && room != size:
			return 0, false
		case !found, s.least && room < size, !s.least && room > size:
			size, found = room, true
		}
	}
	return size, found
}

// ConstantSize returns the size of the object that begins at an address in f, if that is a constant.
func ConstantSize(f *llvm.Func, object *llvm.Value) (size uint64, ok bool) {
	size, factors, ok := SizeFactors(f, object)
	for _, factor := range factors {
		n, isConstant := factor.Uint64()
		overflow, product := bits.Mul64(size, n)
		size, ok = product, ok && isConstant && overflow == 0
	}
	return size, ok
}

// SizeFactors returns the size of the object that begins at an address in f, as a number times some values.
func SizeFactors(f *llvm.Func, object *llvm.Value) (size uint64, factors []*llvm.Value, ok bool) {
	t := object.ElemType()
	switch object.Op() {
	case llvm.Alloca:
		if object.NumOperands() > 0 {
			factors = append(factors, object.Operand(0))
		}
	case llvm.Global:
		if s := object.Symbol(); s == nil || s.IsDeclaration() || effects.IsInterposable(s) {
			return 0, nil, false
		}
	case llvm.Param:
		byValue, _ := f.Symbol().ParamAttrs(object.ID()).Get("byval")
		t = byValue.Type
	case llvm.Call, llvm.Invoke:
		factors = allocatedBy(object)
		return 1, factors, factors != nil
	default:
		return 0, nil, false
	}
	if t == nil || !t.Sized() {
		return 0, nil, false
	}
	return f.Module().Layout().Size(t), factors, true
}

// allocatedBy returns the arguments that the allocsize of a call names.
func allocatedBy(call *llvm.Value) (args []*llvm.Value) {
	attr, stated := call.CallSite().FuncAttrs.Get("allocsize")
	callee := call.Callee().Symbol()
	if !stated && callee != nil && callee.Kind() == llvm.Function && callee.IsDeclaration() {
		attr, _ = callee.FuncAttrs().Get("allocsize")
	}
	for number := range strings.SplitSeq(attr.Value, ",") {
		i, err := strconv.Atoi(strings.TrimSpace(number))
		if err != nil || i < 0 || i >= call.NumArgs() || call.Arg(i).Type().Kind() != llvm.IntKind {
			return nil
		}
		args = append(args, call.Arg(i))
	}
	return args
}
