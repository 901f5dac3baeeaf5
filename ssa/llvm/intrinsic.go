package llvm

import (
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
)

// Intrinsic returns the declaration of an intrinsic such as "llvm.memcpy", and
// adds it with its attributes if the module lacks it. An intrinsic that LLVM
// overloads needs the types that its full name ends with: for llvm.memcpy.p0.p0.i64,
// ptr, ptr and i64. Function passes may call it at the same time.
//
// It knows the intrinsics that no one target owns. Any other can be given to [Module.Declare].
//
// A new declaration is LLVM 22's, or LLVM 14's in a module with typed pointers. The
// two differ in llvm.lifetime.start and llvm.lifetime.end, which up to LLVM 21 take
// a size before the pointer, so look at the type of the result. LLVM 14 lacks some
// intrinsics, such as llvm.scmp and llvm.memset.inline, and cannot compile calls of those.
func (m *Module) Intrinsic(name string, overloads ...*Type) *Symbol {
	base := strings.TrimPrefix(name, intrinsic.Prefix)
	row, namesTypes := intrinsic.Lookup(base), true
	requiref(row != nil, "Intrinsic: %q is unknown; give the name without its types, or use Module.Declare", name)
	name = intrinsic.Prefix + base
	requiref(len(overloads) == len(row.Overloads),
		"Intrinsic: %s needs %d types, not %d: it is %s", name, len(row.Overloads), len(overloads), row)
	for _, t := range overloads {
		m.own(t)
	}
	requiref(canOverload(row, overloads), "Intrinsic: %s cannot be overloaded on %s: it is %s", name, overloads, row)
	if m.typedPointers {
		row, namesTypes = intrinsic.InLLVM14(base)
	}
	if namesTypes {
		for _, t := range overloads {
			name += "." + mangle(t)
		}
	}
	if s := m.Lookup(name); s != nil {
		return s
	}
	return m.declare(name, m.intrinsicHeader(row, overloads))
}

func canOverload(row *intrinsic.Row, overloads []*Type) bool {
	for i, t := range overloads {
		if !isOfClass(t, row.Overloads[i]) {
			return false
		}
	}
	return true
}

func isOfClass(t *Type, class intrinsic.Class) bool {
	switch class {
	case intrinsic.Int:
		return integers.has(t)
	case intrinsic.Float:
		return floats.has(t)
	case intrinsic.Pointer:
		return pointers.has(t)
	case intrinsic.IntVector:
		return t.kind == VectorKind && integers.has(t)
	case intrinsic.FloatVector:
		return t.kind == VectorKind && floats.has(t)
	}
	return anyValue.has(t)
}

// intrinsicHeader fills in a row with types that it accepts, and reads it as a declaration.
func (m *Module) intrinsicHeader(row *intrinsic.Row, overloads []*Type) *header {
	var pairs []string
	for i, t := range overloads {
		n := "$" + strconv.Itoa(i)
		pairs = append(pairs, "bool("+n+")", m.maker().shapedLike(t, boolType).text)
		pairs = append(pairs, "elem("+n+")", t.scalar().text, n, t.text)
	}
	h := new(header)
	m.constantParser(strings.NewReplacer(pairs...).Replace("declare "+row.Signature), 0).functionHeader(&Symbol{}, h)
	if m.typedPointers { // LLVM 14 has no memory(...), and supplies what is missing
		h.funcAttrs = h.funcAttrs.Without("memory", "nocallback")
	}
	return h
}

// mangle returns a type as it is spelled in the name of an intrinsic.
func mangle(t *Type) string {
	if !integers.has(t) && !floats.has(t) && !pointers.has(t) {
		misusef("Intrinsic: no intrinsic here is overloaded on %s", t)
	}
	if pointee := t.scalar().elem; pointee != nil {
		return intrinsic.Mangle(t) + mangle(pointee)
	}
	return intrinsic.Mangle(t)
}

// Intrinsic returns the name of the intrinsic that v calls, without "llvm." and its
// types: "memcpy" or "sadd.with.overflow". It is "" unless v calls one that [Module.Intrinsic] knows.
func (v *Value) Intrinsic() string {
	if !v.op.IsCall() || v.Callee().op != Global {
		return ""
	}
	if sym := v.Callee().sym; sym != nil {
		return sym.intrinsic
	}
	return intrinsic.Base(v.Callee().Name())
}

// intrinsicNamed returns the base name for the spelling of a symbol, or "".
func intrinsicNamed(spelling string) string { return intrinsic.Base(strings.TrimPrefix(spelling, "@")) }
