package memory

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/linear"
)

// Much C reads an object through a pointer of another type, against the rules that TBAA
// rests on. It works with LLVM where the addresses show the overlap, so it must work here.

// mayBePun reports whether the types of two accesses to one object are not to be believed. They are
// only where a field of a struct is concerned, as in s->items[i] beside s->count, and the addresses
// do not say otherwise.
func (a *Aliases) mayBePun(x, y Location) bool {
	if !isFieldAccess(x.access) && !isFieldAccess(y.access) || a.isWholeObject(x) || a.isWholeObject(y) {
		return true
	}
	if x.Size == UnknownSize || y.Size == UnknownSize {
		return false
	}
	// A guess at the distance ignores overflow and extension, since it only ever adds caution.
	guess, width := linear.Reader{Func: a.f, Careless: true}, linear.WidthOf(a.f.Module().Layout(), x.Base.Type())
	if width == 0 {
		return true
	}
	first, second := guess.Sum(x.Base, width, linear.Signed), guess.Sum(y.Base, width, linear.Signed)
	distance, isKnown := second.Offset(y.Offset).Minus(first.Offset(x.Offset)).Constant()
	return isKnown && -y.Size < distance && distance < x.Size
}

// isFieldAccess reports whether the tag of an access leads through an outer type.
func isFieldAccess(access *llvm.Value) bool {
	tag := access.Metadata("tbaa").Fields()
	return nodeAt(tag, 0) != nodeAt(tag, 1)
}

// isWholeObject reports whether l is all of a variable, so that any other access to that overlaps it.
func (a *Aliases) isWholeObject(l Location) bool {
	t := l.origin.ElemType()
	isVariable := l.origin.Op() == llvm.Alloca || l.origin.Op() == llvm.Global
	return isVariable && t != nil && t.Sized() && l.Size == int64(a.f.Module().Layout().Size(t))
}
