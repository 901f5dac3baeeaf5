package scalar

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
)

// maxSizeSteps is the most addresses through which the size of an object is computed.
const maxSizeSteps = 32

// computeObjectSize returns new code for a dynamic llvm.objectsize, on which _FORTIFY_SOURCE=3
// rests its checks. It returns nil unless every object that the address may be in has a known size.
func computeObjectSize(call *llvm.Value) *llvm.Value {
	f, address := call.Func(), call.Arg(0)
	layout := f.Module().Layout()
	index := llvm.IntType(layout.IndexBits(address.Type()))
	e := extents{f: f, layout: layout, index: index, known: map[*llvm.Value]*extent{}}
	if !fold.IsDynamicSize(call) || e.index.Bits() > min(64, call.Type().Bits()) || !e.canCompute(address) {
		return nil
	}
	x, b := e.of(address), llvm.Before(call)
	room := b.Select(b.ICmp(llvm.ULT, x.size, x.offset), f.Zero(e.index), b.Binary(llvm.Sub, x.size, x.offset))
	return resized(b, room, call.Type(), llvm.ZExt)
}

// An extent is the size of an object, and the offset of an address in it.
type extent struct{ size, offset *llvm.Value }

type extents struct {
	f      *llvm.Func
	layout *llvm.DataLayout
	index  *llvm.Type
	known  map[*llvm.Value]*extent // nil for those that have only been checked
}

// sources returns the addresses from which an instruction takes its object.
func sources(v *llvm.Value) (addresses []*llvm.Value) {
	for i, operand := range v.Operands() {
		switch op := v.Op(); {
		case op == llvm.Phi, op == llvm.Select && i > 0, (op == llvm.GetElementPtr || op == llvm.BitCast) && i == 0:
			addresses = append(addresses, operand)
		}
	}
	return addresses
}

func (e *extents) canCompute(address *llvm.Value) bool {
	if _, met := e.known[address]; met {
		return true
	}
	e.known[address] = nil
	if len(e.known) > maxSizeSteps || address.Op() == llvm.GetElementPtr && !address.ElemType().Sized() {
		return false
	}
	inputs := sources(address)
	if inputs == nil {
		base, _ := addr.BaseAndOffset(e.layout, address)
		_, _, ok := fold.SizeFactors(e.f, base)
		return ok
	}
	for _, input := range inputs {
		if !e.canCompute(input) {
			return false
		}
	}
	return true
}

// of puts the code for an extent just before the address, so that it is available wherever that is.
func (e *extents) of(address *llvm.Value) *extent {
	if x := e.known[address]; x != nil {
		return x
	}
	x := new(extent)
	switch address.Op() {
	case llvm.Phi:
		x.size, x.offset = address.Block().NewPhi(e.index), address.Block().NewPhi(e.index)
		e.known[address] = x
		for i := range address.NumOperands() {
			input, pred := address.Incoming(i)
			from := e.of(input)
			x.size.AddIncoming(from.size, pred)
			x.offset.AddIncoming(from.offset, pred)
		}
	case llvm.Select:
		first, second := e.of(address.Operand(1)), e.of(address.Operand(2))
		b := llvm.Before(address)
		x.size = b.Select(address.Operand(0), first.size, second.size)
		x.offset = b.Select(address.Operand(0), first.offset, second.offset)
	case llvm.BitCast:
		x = e.of(address.Operand(0))
	case llvm.GetElementPtr:
		from := e.of(address.Operand(0))
		x.size, x.offset = from.size, e.stepped(address, from.offset)
	default:
		x = e.ofObject(address)
	}
	e.known[address] = x
	return x
}

func (e *extents) ofObject(address *llvm.Value) *extent {
	base, offset := addr.BaseAndOffset(e.layout, address)
	size, factors, _ := fold.SizeFactors(e.f, base)
	x := &extent{e.f.Int(e.index, size), e.f.Int(e.index, uint64(offset))}
	for _, factor := range factors {
		b := llvm.Before(base)
		x.size = b.Binary(llvm.Mul, resized(b, factor, e.index, llvm.ZExt), x.size)
	}
	return x
}

// stepped adds to an offset the bytes that a getelementptr adds to its base.
func (e *extents) stepped(gep, offset *llvm.Value) *llvm.Value {
	b := llvm.Before(gep)
	for index := range addr.Indices(e.layout, gep) {
		step := e.f.Int(e.index, index.Bytes)
		if !index.IsField() {
			step = b.Binary(llvm.Mul, resized(b, index.Value, e.index, llvm.SExt), step)
		}
		offset = b.Binary(llvm.Add, offset, step)
	}
	return offset
}

// resized converts an integer to type t, with the given extension if that is wider.
func resized(b llvm.Builder, x *llvm.Value, t *llvm.Type, extension llvm.Op) *llvm.Value {
	switch {
	case x.Type().Bits() < t.Bits():
		return b.Cast(extension, x, t)
	case x.Type().Bits() > t.Bits():
		return b.Cast(llvm.Trunc, x, t)
	}
	return x
}
