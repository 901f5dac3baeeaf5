package llvm

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync"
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
	base := strings.TrimPrefix(name, "llvm.")
	row := intrinsics()[base]
	requiref(row != nil, "Intrinsic: %q is unknown; give the name without its types, or use Module.Declare", name)
	name = "llvm." + base
	requiref(len(overloads) == len(row.overloads), "Intrinsic: %s needs %d types, not %d: it is %s", name, len(row.overloads), len(overloads), row)
	for _, t := range overloads {
		m.own(t)
	}
	requiref(row.accepts(overloads), "Intrinsic: %s cannot be overloaded on %s: it is %s", name, overloads, row)
	if !m.typedPointers || !slices.Contains(plainInLLVM14, base) {
		for _, t := range overloads {
			name += "." + mangle(t)
		}
	}
	if s := m.Lookup(name); s != nil {
		return s
	}
	if m.typedPointers && strings.HasPrefix(base, "lifetime.") {
		row = &sizedLifetime
	}
	return m.declare(name, m.intrinsicHeader(row, overloads))
}

// An intrinsicRow describes the intrinsics that have one signature.
type intrinsicRow struct {
	names string
	// overloads has a letter of overloadClasses for each overloaded type.
	overloads string
	// In a signature, $0 is the first overloaded type, elem($0) its element, and bool($0) an i1 for each element.
	signature string
}

var overloadClasses = map[byte]typeClass{
	'i': integers,
	'f': floats,
	'p': pointers,
	'I': {"a vector of integers", func(t *Type) bool { return t.kind == VectorKind && integers.has(t) }},
	'F': {"a vector of floating-point values", func(t *Type) bool { return t.kind == VectorKind && floats.has(t) }},
	'*': anyValue,
}

func (r *intrinsicRow) accepts(overloads []*Type) bool {
	for i, t := range overloads {
		if !overloadClasses[r.overloads[i]].has(t) {
			return false
		}
	}
	return true
}

// typeSlots returns the types of the result and of the parameters, as the signature spells them.
func (r *intrinsicRow) typeSlots() []string {
	result, rest, _ := strings.Cut(r.signature, " @_(")
	params, _, _ := strings.Cut(rest, ")")
	slots := []string{strings.TrimPrefix(result, "nonnull ")}
	for param := range strings.SplitSeq(params, ", ") {
		if t, _, _ := strings.Cut(param, " "); t != "" {
			slots = append(slots, t)
		}
	}
	return slots
}

// String returns the type for a message, such as "$0 ($0, i1), where $0 is an integer".
func (r *intrinsicRow) String() string {
	slots := r.typeSlots()
	text, joint := slots[0]+" ("+strings.Join(slots[1:], ", ")+")", ", where"
	for i := range len(r.overloads) {
		text += joint + " $" + strconv.Itoa(i) + " is " + overloadClasses[r.overloads[i]].name
		joint = " and"
	}
	return text
}

// intrinsicHeader fills in a row with types that it accepts, and reads it as a declaration.
func (m *Module) intrinsicHeader(row *intrinsicRow, overloads []*Type) *header {
	var pairs []string
	for i, t := range overloads {
		n := "$" + strconv.Itoa(i)
		pairs = append(pairs, "bool("+n+")", m.maker().shapedLike(t, boolType).text, "elem("+n+")", t.scalar().text, n, t.text)
	}
	h := new(header)
	m.constantParser(strings.NewReplacer(pairs...).Replace("declare "+row.signature), 0).functionHeader(&Symbol{}, h)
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

// intrinsics maps each name in the table to its row.
var intrinsics = sync.OnceValue(func() map[string]*intrinsicRow {
	byName := make(map[string]*intrinsicRow, 256)
	for i, row := range intrinsicTable {
		for name := range strings.FieldsSeq(row.names) {
			byName[name] = &intrinsicTable[i]
		}
	}
	return byName
})

// The attributes that many intrinsics share.
const (
	quiet = " nocallback nofree nosync nounwind willreturn"
	pure  = quiet + " speculatable memory(none)"
)

var intrinsicTable = []intrinsicRow{
	{"memcpy memcpy.inline", "ppi", "void @_($0 noalias nocapture writeonly, $1 noalias nocapture readonly, $2, i1 immarg) nocallback nofree nounwind willreturn memory(argmem: readwrite)"},
	{"memmove", "ppi", "void @_($0 nocapture writeonly, $1 nocapture readonly, $2, i1 immarg) nocallback nofree nounwind willreturn memory(argmem: readwrite)"},
	{"memset memset.inline", "pi", "void @_($0 nocapture writeonly, i8, $1, i1 immarg) nocallback nofree nounwind willreturn memory(argmem: write)"},
	{"lifetime.start lifetime.end", "p", "void @_($0 nocapture)" + quiet + " memory(argmem: readwrite)"},
	{"stacksave", "p", "$0 @_()" + quiet},
	{"stackrestore va_start va_end", "p", "void @_($0)" + quiet},
	{"va_copy", "p", "void @_($0, $0)" + quiet},
	{"assume", "", "void @_(i1 noundef)" + quiet + " memory(inaccessiblemem: write)"},
	{"expect", "i", "$0 @_($0, $0)" + quiet + " memory(none)"},
	{"expect.with.probability", "i", "$0 @_($0, $0, double immarg)" + quiet + " memory(none)"},
	{"is.constant", "*", "i1 @_($0) convergent" + quiet + " memory(none)"},
	{"objectsize", "ip", "$0 @_($1, i1 immarg, i1 immarg, i1 immarg)" + pure},
	{"experimental.noalias.scope.decl", "", "void @_(metadata)" + quiet + " memory(inaccessiblemem: readwrite)"},
	{"trap", "", "void @_() cold noreturn nounwind memory(inaccessiblemem: write)"},
	{"debugtrap", "", "void @_() nounwind"},
	{"donothing", "", "void @_()" + quiet + " memory(none)"},
	{"threadlocal.address", "p", "nonnull $0 @_($0 nonnull)" + pure},
	{"ptrmask", "pi", "$0 @_($0, $1)" + pure},
	{"eh.typeid.for", "p", "i32 @_($0) nounwind memory(none)"},
	{"abs ctlz cttz", "i", "$0 @_($0, i1 immarg)" + pure},
	{"bswap bitreverse ctpop", "i", "$0 @_($0)" + pure},
	{"smin smax umin umax sadd.sat uadd.sat ssub.sat usub.sat sshl.sat ushl.sat", "i", "$0 @_($0, $0)" + pure},
	{"scmp ucmp", "ii", "$0 @_($1, $1)" + pure},
	{"fshl fshr", "i", "$0 @_($0, $0, $0)" + pure},
	{"fma fmuladd", "f", "$0 @_($0, $0, $0)" + pure},
	{"sadd.with.overflow uadd.with.overflow ssub.with.overflow usub.with.overflow smul.with.overflow umul.with.overflow", "i", "{ $0, bool($0) } @_($0, $0)" + pure},
	{"fabs sqrt floor ceil trunc rint nearbyint round roundeven sin cos tan exp exp2 exp10 log log2 log10 canonicalize", "f", "$0 @_($0)" + pure},
	{"copysign pow minnum maxnum minimum maximum", "f", "$0 @_($0, $0)" + pure},
	{"powi ldexp", "fi", "$0 @_($0, $1)" + pure},
	{"fptosi.sat fptoui.sat lround llround lrint llrint", "if", "$0 @_($1)" + pure},
	{"is.fpclass", "f", "bool($0) @_($0, i32 immarg)" + pure},
	{"vector.reduce.add vector.reduce.mul vector.reduce.and vector.reduce.or vector.reduce.xor vector.reduce.smin vector.reduce.smax vector.reduce.umin vector.reduce.umax", "I", "elem($0) @_($0)" + pure},
	{"vector.reduce.fmin vector.reduce.fmax", "F", "elem($0) @_($0)" + pure},
}

// plainInLLVM14 has the intrinsics that are overloaded only in later LLVMs, and so have no types in their names there.
var plainInLLVM14 = []string{"stacksave", "stackrestore", "va_start", "va_end", "va_copy", "eh.typeid.for"}

var (
	sizedLifetime = intrinsicRow{"", "p", "void @_(i64 immarg, $0 nocapture)" + quiet + " memory(argmem: readwrite)"}
	alignedCopy   = intrinsicRow{"", "ppi", "void @_($0, $1, $2, i32, i1)"}
	plainCount    = intrinsicRow{"", "i", "$0 @_($0)"}
)

// formerIntrinsics has the signatures of earlier LLVMs, which a later one upgrades as it reads them.
var formerIntrinsics = map[string][]intrinsicRow{
	"lifetime.start": {sizedLifetime},
	"lifetime.end":   {sizedLifetime},
	"memcpy":         {alignedCopy},
	"memmove":        {alignedCopy},
	"memset":         {{"", "pi", "void @_($0, i8, $1, i32, i1)"}},
	"ctlz":           {plainCount},
	"cttz":           {plainCount},
	"objectsize":     {{"", "ip", "$0 @_($1, i1)"}, {"", "ip", "$0 @_($1, i1, i1)"}},
}
