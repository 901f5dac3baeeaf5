package calls

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
)

// The frame of an inlined body becomes part of the caller's. Each of its allocas lives only
// while the copy runs, and must say so, or the back end gives every copy space of its own.

// passArguments gives each byval parameter a copy of its own.
func (s *splice) passArguments() {
	for i, param := range s.callee.Params() {
		arg := s.call.Arg(i)
		if attrs := s.callee.Symbol().ParamAttrs(i); attrs.Has("byval") {
			arg = s.copyArgument(arg, attrs)
		}
		s.copier.Map(param, arg)
	}
}

func (s *splice) copyArgument(arg *llvm.Value, attrs llvm.AttrList) *llvm.Value {
	byValue, _ := attrs.Get("byval")
	align, _ := attrs.Get("align")
	alloca := llvm.Before(s.F.Entry().First()).Alloca(byValue.Type)
	alloca.SetAlign(max(alloca.Align(), align.Int()))
	s.startLifetime(alloca)
	b := llvm.Before(s.call)
	bytes, size := s.Module.PtrType(), llvm.IntType(64)
	memcpy := s.Module.Intrinsic(intrinsic.Memcpy, bytes, bytes, size)
	length := s.F.Int(size, s.Module.Layout().Size(byValue.Type))
	site := memcpy.CallSite(s.asBytes(b, alloca), s.asBytes(b, arg), length, s.F.Bool(false))
	site.ParamAttrs = []llvm.AttrList{{llvm.IntAttr("align", alloca.Align())}}
	b.CallWith(site)
	return alloca
}

// asBytes casts a typed pointer to the type that intrinsics take.
func (s *splice) asBytes(b llvm.Builder, address *llvm.Value) *llvm.Value {
	if address.Type() == s.Module.PtrType() {
		return address
	}
	return b.Cast(llvm.BitCast, address, s.Module.PtrType())
}

// hoistAllocas moves the static allocas to the caller's entry, where they stay static.
func (s *splice) hoistAllocas() {
	for v := s.callee.Entry().First(); v != nil; v = v.Next() {
		if v.Op() != llvm.Alloca {
			continue
		}
		if _, static := effects.StaticSize(v); static || isScalableAlloca(v) {
			alloca := s.copier.Value(v)
			alloca.MoveBefore(s.F.Entry().First())
			if !hasLifetime(v) {
				s.startLifetime(alloca)
			}
		}
	}
}

func hasLifetime(alloca *llvm.Value) bool {
	for user := range alloca.Uses() {
		if effects.IsLifetimeMarker(user) || user.Op() == llvm.BitCast && hasLifetime(user) {
			return true
		}
	}
	return false
}

// A lifetime is an alloca that the splice has started, and must end.
type lifetime struct {
	address *llvm.Value
	size    uint64
}

// startLifetime marks an alloca before the call, which still stands where the copy begins.
func (s *splice) startLifetime(alloca *llvm.Value) {
	size, _ := effects.StaticSize(alloca)
	if size == 0 || alloca.Type().AddrSpace() != 0 || s.F.Attrs().Has(llvm.OptNone) {
		return
	}
	l := lifetime{s.asBytes(llvm.Before(alloca.Next()), alloca), size}
	s.lifetimes = append(s.lifetimes, l)
	s.mark(intrinsic.Prefix+intrinsic.LifetimeStart, l, s.call)
}

// mark prefers the module's own declaration. Every LLVM reads the one that LLVM 14 has.
func (s *splice) mark(name string, l lifetime, at *llvm.Value) {
	marker, size := s.Module.Lookup(name+".p0"), llvm.IntType(64)
	if marker == nil {
		marker = s.Module.Declare(name+".p0i8", s.Module.FuncType(llvm.VoidType(), size, l.address.Type()))
	}
	site := marker.CallSite(l.address)
	if len(marker.Type().Fields()) == 2 {
		site.Args = []*llvm.Value{s.F.Int(size, l.size), l.address}
	}
	if !marker.Attrs().Has(llvm.NoUnwind | llvm.WillReturn | llvm.ArgMemOnly) {
		site.FuncAttrs = llvm.AttrList{llvm.Attr("argmemonly"), llvm.Attr("nounwind"), llvm.Attr("willreturn")}
	}
	llvm.Before(at).CallWith(site)
}

// stackIntrinsic prefers the module's own spelling. Every LLVM reads the one without a type.
func (s *splice) stackIntrinsic(base string, t *llvm.Type) *llvm.Symbol {
	name := intrinsic.Prefix + base
	if declared := s.Module.Lookup(name + ".p0"); declared != nil {
		return declared
	}
	return s.Module.Declare(name, t)
}

// saveStack prepares for a body whose allocas are dynamic.
func (s *splice) saveStack() {
	save := s.stackIntrinsic(intrinsic.StackSave, s.Module.FuncType(s.Module.PtrType()))
	s.stack = llvm.Before(s.call).Call(save)
}

// releaseFrame gives up the allocas of the copy before at.
func (s *splice) releaseFrame(at *llvm.Value) {
	for _, l := range s.lifetimes {
		s.mark(intrinsic.Prefix+intrinsic.LifetimeEnd, l, at)
	}
	if s.stack != nil {
		restore := s.stackIntrinsic(intrinsic.StackRestore, s.Module.FuncType(llvm.VoidType(), s.stack.Type()))
		llvm.Before(at).Call(restore, s.stack)
	}
}
