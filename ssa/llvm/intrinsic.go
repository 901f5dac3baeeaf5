package llvm

import (
	"cmp"
	"strconv"
	"strings"
	"sync"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// Intrinsic returns the declaration of an intrinsic such as "llvm.memcpy", and
// adds it with its attributes if the module lacks it. An intrinsic that LLVM
// overloads needs the types that its full name ends with: for llvm.memcpy.p0.p0.i64,
// ptr, ptr and i64. Function passes may call it at the same time.
//
// It knows the intrinsics that no one target owns. Any other can be given to [Module.Declare].
func (m *Module) Intrinsic(name string, overloads ...*Type) *Symbol {
	signature, known := intrinsics()[strings.TrimPrefix(name, "llvm.")]
	requiref(known, "Intrinsic: %q is unknown; give the name without its types, or use Module.Declare", name)
	name = "llvm." + strings.TrimPrefix(name, "llvm.")
	if want := overloadCount(signature); want != len(overloads) {
		misusef("Intrinsic: %s needs %d types, not %d: it is %s", name, want, len(overloads), signature)
	}
	for _, t := range overloads {
		name += "." + mangle(m.own(t))
	}
	if s := m.Lookup(name); s != nil {
		return s
	}
	return m.declare(name, m.intrinsicHeader(signature, overloads))
}

func overloadCount(signature string) (n int) {
	for strings.Contains(signature, "$"+strconv.Itoa(n)) {
		n++
	}
	return n
}

// intrinsicHeader fills in a row of the table, and reads it as a declaration.
func (m *Module) intrinsicHeader(signature string, overloads []*Type) *header {
	var pairs []string
	for i, t := range overloads {
		n := strconv.Itoa(i)
		pairs = append(pairs, "bool($"+n+")", m.maker().shapedLike(t, boolType).text, "elem($"+n+")", t.scalar().text, "$"+n, t.text)
	}
	pairs = append(pairs, "ptr", m.PtrType().text)
	h := new(header)
	bad := lex.Catch(func() {
		m.constantParser("declare "+strings.NewReplacer(pairs...).Replace(signature), 0).functionHeader(&Symbol{}, h)
	})
	if bad != nil {
		misusef("Intrinsic: the types do not fit %s: %s", signature, bad.Msg)
	}
	if m.typedPointers { // LLVM 14 has no memory(...), and supplies what is missing
		h.funcAttrs = h.funcAttrs.Without("memory", "nocallback")
	}
	return h
}

// mangle returns a type as it is spelled in the name of an intrinsic.
func mangle(t *Type) string {
	n := strconv.FormatUint(t.size, 10)
	switch t.kind {
	case IntKind:
		return t.text
	case FloatKind:
		return cmp.Or(map[string]string{"bfloat": "bf16", "ppc_fp128": "ppcf128"}[t.text], "f"+n)
	case PointerKind:
		if t.elem != nil {
			return "p" + n + mangle(t.elem)
		}
		return "p" + n
	case VectorKind:
		if t.scalable {
			return "nxv" + n + mangle(t.elem)
		}
		return "v" + n + mangle(t.elem)
	}
	misusef("Intrinsic: no intrinsic here is overloaded on %s", t)
	return ""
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
	return intrinsicNamed(v.Callee().text)
}

// intrinsicNamed returns the row of the table for the spelling of a symbol, or "".
func intrinsicNamed(spelling string) string {
	name, ok := strings.CutPrefix(spelling, "@llvm.")
	for ok {
		if _, known := intrinsics()[name]; known {
			return name
		}
		// Only a type may be cut off: llvm.memcpy.element.unordered.atomic is no llvm.memcpy.
		dot := strings.LastIndexByte(name, '.')
		ok = dot >= 0 && strings.ContainsAny(name[dot:], "0123456789")
		name = name[:max(dot, 0)]
	}
	return ""
}

// intrinsics maps each name in the table to its signature.
var intrinsics = sync.OnceValue(func() map[string]string {
	byName := make(map[string]string, 256)
	for _, row := range intrinsicTable {
		for name := range strings.FieldsSeq(row.names) {
			byName[name] = row.signature
		}
	}
	return byName
})

// The attributes that many intrinsics share.
const (
	quiet = " nocallback nofree nosync nounwind willreturn"
	pure  = quiet + " speculatable memory(none)"
)

// In a signature, $0 is the first overloaded type, elem($0) its element, and bool($0) an i1 for each element.
var intrinsicTable = []struct{ names, signature string }{
	{"memcpy", "void @_($0 noalias nocapture writeonly, $1 noalias nocapture readonly, $2, i1 immarg) nocallback nofree nounwind willreturn memory(argmem: readwrite)"},
	{"memcpy.inline", "void @_($0 noalias nocapture writeonly, $1 noalias nocapture readonly, $2, i1 immarg) nocallback nofree nounwind willreturn memory(argmem: readwrite)"},
	{"memmove", "void @_($0 nocapture writeonly, $1 nocapture readonly, $2, i1 immarg) nocallback nofree nounwind willreturn memory(argmem: readwrite)"},
	{"memset memset.inline", "void @_($0 nocapture writeonly, i8, $1, i1 immarg) nocallback nofree nounwind willreturn memory(argmem: write)"},
	{"lifetime.start lifetime.end", "void @_($0 nocapture)" + quiet + " memory(argmem: readwrite)"},
	{"stacksave", "$0 @_()" + quiet},
	{"stackrestore va_start va_end", "void @_($0)" + quiet},
	{"va_copy", "void @_($0, $0)" + quiet},
	{"assume", "void @_(i1 noundef)" + quiet + " memory(inaccessiblemem: write)"},
	{"expect", "$0 @_($0, $0)" + quiet + " memory(none)"},
	{"expect.with.probability", "$0 @_($0, $0, double immarg)" + quiet + " memory(none)"},
	{"is.constant", "i1 @_($0) convergent" + quiet + " memory(none)"},
	{"objectsize", "$0 @_($1, i1 immarg, i1 immarg, i1 immarg)" + pure},
	{"experimental.noalias.scope.decl", "void @_(metadata)" + quiet + " memory(inaccessiblemem: readwrite)"},
	{"trap", "void @_() cold noreturn nounwind memory(inaccessiblemem: write)"},
	{"debugtrap", "void @_() nounwind"},
	{"donothing", "void @_()" + quiet + " memory(none)"},
	{"threadlocal.address", "nonnull $0 @_($0 nonnull)" + pure},
	{"ptrmask", "$0 @_($0, $1)" + pure},
	{"eh.typeid.for", "i32 @_($0) nounwind memory(none)"},
	{"abs ctlz cttz", "$0 @_($0, i1 immarg)" + pure},
	{"bswap bitreverse ctpop", "$0 @_($0)" + pure},
	{"smin smax umin umax sadd.sat uadd.sat ssub.sat usub.sat sshl.sat ushl.sat", "$0 @_($0, $0)" + pure},
	{"scmp ucmp", "$0 @_($1, $1)" + pure},
	{"fshl fshr fma fmuladd", "$0 @_($0, $0, $0)" + pure},
	{"sadd.with.overflow uadd.with.overflow ssub.with.overflow usub.with.overflow smul.with.overflow umul.with.overflow", "{ $0, bool($0) } @_($0, $0)" + pure},
	{"fabs sqrt floor ceil trunc rint nearbyint round roundeven sin cos tan exp exp2 exp10 log log2 log10 canonicalize", "$0 @_($0)" + pure},
	{"copysign pow minnum maxnum minimum maximum", "$0 @_($0, $0)" + pure},
	{"powi ldexp", "$0 @_($0, $1)" + pure},
	{"fptosi.sat fptoui.sat lround llround lrint llrint", "$0 @_($1)" + pure},
	{"is.fpclass", "bool($0) @_($0, i32 immarg)" + pure},
	{"vector.reduce.add vector.reduce.mul vector.reduce.and vector.reduce.or vector.reduce.xor vector.reduce.smin vector.reduce.smax vector.reduce.umin vector.reduce.umax vector.reduce.fmin vector.reduce.fmax", "elem($0) @_($0)" + pure},
}
