package memory

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/internal/libc"
	"github.com/idom-go/idom/ssa/llvm/internal/linear"
)

// Aliases is the alias analysis of one function. It remembers which addresses
// escape, so make a new one after an edit that may let another escape.
type Aliases struct {
	f         *llvm.Func
	objects   map[*llvm.Value]object
	types     *typeTags // found on first need
	addresses map[*llvm.Value]linear.Sum
}

// NewAliases returns the alias analysis of f.
func NewAliases(f *llvm.Func) *Aliases {
	return &Aliases{f: f}
}

// An object is what is known of the origin of an address.
type object struct {
	distinct bool // it overlaps no other such object
	local    bool // while the function runs, it is reached only through this origin
	private  bool // and its address never escapes
	constant bool // nothing writes it while the function runs
}

func (a *Aliases) objectOf(origin *llvm.Value) object {
	switch origin.Op() {
	case llvm.Global:
		s := origin.Symbol()
		if s == nil || s.Kind() != llvm.GlobalVar || origin.ElemType() == nil {
			return object{}
		}
		return object{distinct: true, constant: s.Properties().Constant}
	case llvm.Alloca, llvm.Param, llvm.Call, llvm.Invoke:
	default:
		return object{}
	}
	o, known := a.objects[origin]
	if known {
		return o
	}
	switch origin.Op() {
	case llvm.Alloca:
		o.local = true
	case llvm.Param:
		attrs := a.f.Symbol().ParamAttrs(origin.ID())
		o.local, o.constant = attrs.Has("noalias") || attrs.Has("byval"), attrs.Has("noalias") && attrs.Has("readonly")
	default:
		o.local = origin.HasResultAttr("noalias")
	}
	o.distinct, o.private = o.local, o.local && !escapes(origin)
	if a.objects == nil {
		a.objects = map[*llvm.Value]object{}
	}
	a.objects[origin] = o
	return o
}

// MayAlias reports whether two locations may overlap, when the values that they
// are computed from are those of one moment.
func (a *Aliases) MayAlias(x, y Location) bool {
	if x.Base == y.Base && x.Size != UnknownSize && y.Size != UnknownSize {
		return x.Offset < y.Offset+y.Size && y.Offset < x.Offset+x.Size || a.mayWrapAround(x) || a.mayWrapAround(y)
	}
	oneObject := sameOrigin(x.origin, y.origin)
	switch {
	case !oneObject && a.areApart(x.origin, y.origin):
		return false
	case oneObject && x.Size != UnknownSize && y.Size != UnknownSize && a.indicesKeepApart(x, y):
		return false
	case x.access == nil || y.access == nil:
		return true
	case scopesExclude(x.access, y.access):
		return false
	}
	if a.types == nil {
		a.types = llvm.CacheOf[typeTags](a.f.Module())
	}
	return a.types.mayAlias(x.access, y.access) || oneObject && a.mayBePun(x, y)
}

// mayWrapAround reports whether l reaches halfway round the address space from its
// base, so that it may meet a location that lies the other way.
func (a *Aliases) mayWrapAround(l Location) bool {
	half := int64(1) << min(a.f.Module().Layout().IndexBits(l.Base.Type())-1, 62)
	return l.Offset < -half || l.Offset+l.Size > half
}

func sameOrigin(x, y *llvm.Value) bool {
	return x == y || x.Symbol() != nil && x.Symbol() == y.Symbol()
}

// areApart reports whether no address based on x is also based on y.
func (a *Aliases) areApart(x, y *llvm.Value) bool {
	first, second := a.objectOf(x), a.objectOf(y)
	excludes := func(o object, other *llvm.Value) bool {
		isFromBefore := other.Op() == llvm.Param || other.Op() == llvm.Global
		return o.local && isFromBefore || o.private && comesFromElsewhere(other)
	}
	return first.distinct && second.distinct || excludes(first, y) || excludes(second, x) ||
		a.isHiddenFrom(x, y) || a.isHiddenFrom(y, x)
}

// comesFromElsewhere reports whether an origin can be a local address only if that has escaped.
func comesFromElsewhere(origin *llvm.Value) bool {
	switch origin.Op() {
	case llvm.Load, llvm.IntToPtr, llvm.Call, llvm.Invoke, llvm.ExtractValue:
		return true
	}
	return false
}

// MayWrite reports whether an instruction may change a location, or let this
// thread see that another has.
func (a *Aliases) MayWrite(v *llvm.Value, l Location) bool {
	if !IsDef(v) || a.objectOf(l.origin).constant {
		return false
	}
	switch op := v.Op(); {
	case op == llvm.Store && IsPlainAccess(v):
		return a.MayAlias(Accessed(v), l)
	case op == llvm.Call, op == llvm.Invoke:
		return a.callTouches(v, l, llvm.NoWrite)
	}
	return a.mayTouch(v, l)
}

// MayRead reports whether an instruction may read a location, or let another
// thread do so. That an exception may leave the function does not count.
func (a *Aliases) MayRead(v *llvm.Value, l Location) bool {
	switch op := v.Op(); {
	case op == llvm.Load && IsPlainAccess(v):
		return a.MayAlias(Accessed(v), l)
	case op == llvm.Store && IsPlainAccess(v), !IsDef(v):
		return false
	case op == llvm.Call, op == llvm.Invoke:
		return a.callTouches(v, l, llvm.NoRead)
	}
	return a.mayTouch(v, l)
}

// IsPlainAccess reports whether a load or store is neither volatile nor atomic,
// and has no [llvm.UnknownFlag].
func IsPlainAccess(v *llvm.Value) bool {
	return v.Flags()&(llvm.Volatile|llvm.Atomic|llvm.UnknownFlag) == 0
}

// mayTouch is the answer for an instruction that may do anything to the memory that it can reach.
func (a *Aliases) mayTouch(v *llvm.Value, l Location) bool {
	return !a.objectOf(l.origin).private || a.isGiven(v, l)
}

// isGiven reports whether some operand of v may point into the object of l.
func (a *Aliases) isGiven(v *llvm.Value, l Location) bool {
	l.Size, l.access = UnknownSize, nil
	for i, operand := range v.Operands() {
		switch t := operand.Type(); {
		case i == 0 && v.Op().IsCall():
		case t.Kind() == llvm.PointerKind && a.MayAlias(At(a.f, operand, UnknownSize), l),
			t.Kind() != llvm.PointerKind && t.Scalar().Kind() == llvm.PointerKind:
			return true
		}
	}
	return false
}

// callTouches reports whether a call may read a location, or write it, as the attribute that would rule that out says.
func (a *Aliases) callTouches(call *llvm.Value, l Location, never llvm.Attrs) bool {
	writes := never == llvm.NoWrite
	name := call.Intrinsic()
	switch isTransfer := intrinsic.IsTransfer(name) && IsTransfer(call); {
	case isTransfer && writes:
		return a.MayAlias(Transferred(call, 0), l)
	case isTransfer:
		return intrinsic.IsCopy(name) && a.MayAlias(Transferred(call, 1), l)
	case intrinsic.IsLifetimeMarker(name):
		return writes && a.isGiven(call, l)
	case name == intrinsic.Assume:
		return false
	case libc.IsMath(call):
		return writes && libc.MayBeErrno(l.origin, l.Size)
	case name == intrinsic.ScopeDecl: // its scopes say nothing of the accesses before it
		return l.access != nil && (l.access.HasMetadata("alias.scope") || l.access.HasMetadata("noalias"))
	}
	switch attrs := call.Attrs(); {
	case attrs.Has(llvm.ReturnsTwice), call == l.origin:
		return true
	case call.Callee().Op() == llvm.InlineAsm && !attrs.Has(never|llvm.NoWrite):
		return true
	case !writes && copiesArgument(call) && a.isGiven(call, l):
		return true
	case attrs.Has(never):
		return false
	case name == "" && intrinsic.Is(call.CalleeName()), name == intrinsic.StackRestore:
		// It may reach an alloca without its address.
		return !attrs.Has(llvm.ArgMemOnly) || a.isGiven(call, l)
	case attrs.Has(llvm.ArgMemOnly):
		return a.touchesThrough(call, l, never)
	}
	return reachOf(call, never).touches(a, call, l, never)
}

// copiesArgument reports whether a call reads an argument to pass it, whatever its callee does.
func copiesArgument(call *llvm.Value) bool {
	for i := range call.NumArgs() {
		if call.Arg(i).Type().Kind() == llvm.PointerKind && call.HasArgAttr(i, "byval") {
			return true
		}
	}
	return false
}
