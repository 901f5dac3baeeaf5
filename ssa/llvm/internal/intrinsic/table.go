// Package intrinsic is what is known of LLVM's intrinsics by their names alone.
//
// The table has the signatures of those that no one target owns. They go by a base name, which
// lacks "llvm." and the types: "memcpy" for llvm.memcpy.p0.p0.i64. Any other intrinsic is known
// only by how its full name begins, and the functions of families.go take that.
package intrinsic

import (
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Prefix begins the full name of every intrinsic.
const Prefix = "llvm."

// A Row describes the intrinsics that have one signature.
type Row struct {
	names string
	// Overloads has the class of each type that the full name ends with.
	Overloads []Class
	// Signature is a declaration of @_. In it $0 is the first overloaded type,
	// elem($0) its element, and bool($0) an i1 for each element.
	Signature string
}

// A Class is the types on which an intrinsic can be overloaded.
type Class byte

// The first three include vectors.
const (
	Int         Class = 'i'
	Float       Class = 'f'
	Pointer     Class = 'p'
	IntVector   Class = 'I'
	FloatVector Class = 'F'
	Any         Class = '*'
)

func (c Class) String() string {
	switch c {
	case Int:
		return "an integer"
	case Float:
		return "a floating-point value"
	case Pointer:
		return "a pointer"
	case IntVector:
		return "a vector of integers"
	case FloatVector:
		return "a vector of floating-point values"
	}
	return "a value"
}

// Lookup returns the row for a base name, or nil.
func Lookup(base string) *Row { return rowsByName()[base] }

// All yields the base names of the table in order, each with its row.
func All() iter.Seq2[string, *Row] {
	return func(yield func(string, *Row) bool) {
		for _, base := range slices.Sorted(maps.Keys(rowsByName())) {
			if !yield(base, Lookup(base)) {
				return
			}
		}
	}
}

// Base returns the base name for the full name of a symbol, or "" if the table has no such intrinsic.
func Base(symbol string) string {
	name, ok := strings.CutPrefix(symbol, Prefix)
	for ok {
		if Lookup(name) != nil {
			return name
		}
		// Only a type may be cut off: llvm.memcpy.element.unordered.atomic is no llvm.memcpy.
		dot := strings.LastIndexByte(name, '.')
		ok = dot >= 0 && strings.ContainsAny(name[dot:], "0123456789")
		name = name[:max(dot, 0)]
	}
	return ""
}

// Types returns the type of the result and then those of the parameters, as the signature spells them.
func (r *Row) Types() []string {
	result, rest, _ := strings.Cut(r.Signature, " @_(")
	params, _, _ := strings.Cut(rest, ")")
	types := []string{strings.TrimPrefix(result, "nonnull ")}
	for param := range strings.SplitSeq(params, ", ") {
		if t, _, _ := strings.Cut(param, " "); t != "" {
			types = append(types, t)
		}
	}
	return types
}

// String returns the type for a message, such as "$0 ($0, i1), where $0 is an integer".
func (r *Row) String() string {
	types := r.Types()
	text, joint := types[0]+" ("+strings.Join(types[1:], ", ")+")", ", where"
	for i, class := range r.Overloads {
		text += joint + " $" + strconv.Itoa(i) + " is " + class.String()
		joint = " and"
	}
	return text
}

var rowsByName = sync.OnceValue(func() map[string]*Row {
	rows := make(map[string]*Row, 128)
	for i, r := range table {
		for name := range strings.FieldsSeq(r.names) {
			rows[name] = &table[i]
		}
	}
	return rows
})

func row(names, overloads, signature string) Row { return Row{names, []Class(overloads), signature} }

// The attributes that many intrinsics share.
const (
	quiet  = " nocallback nofree nosync nounwind willreturn"
	pure   = quiet + " speculatable memory(none)"
	copies = " nocallback nofree nounwind willreturn memory(argmem: readwrite)"
	fills  = " nocallback nofree nounwind willreturn memory(argmem: write)"
)

var table = []Row{
	row("memcpy memcpy.inline", "ppi",
		"void @_($0 noalias nocapture writeonly, $1 noalias nocapture readonly, $2, i1 immarg)"+copies),
	row("memmove", "ppi", "void @_($0 nocapture writeonly, $1 nocapture readonly, $2, i1 immarg)"+copies),
	row("memset memset.inline", "pi", "void @_($0 nocapture writeonly, i8, $1, i1 immarg)"+fills),
	row("lifetime.start lifetime.end", "p", "void @_($0 nocapture)"+quiet+" memory(argmem: readwrite)"),
	row("stacksave", "p", "$0 @_()"+quiet),
	row("stackrestore va_start va_end", "p", "void @_($0)"+quiet),
	row("va_copy", "p", "void @_($0, $0)"+quiet),
	row("assume", "", "void @_(i1 noundef)"+quiet+" memory(inaccessiblemem: write)"),
	row("expect", "i", "$0 @_($0, $0)"+quiet+" memory(none)"),
	row("expect.with.probability", "i", "$0 @_($0, $0, double immarg)"+quiet+" memory(none)"),
	row("is.constant", "*", "i1 @_($0) convergent"+quiet+" memory(none)"),
	row("objectsize", "ip", "$0 @_($1, i1 immarg, i1 immarg, i1 immarg)"+pure),
	row("experimental.noalias.scope.decl", "", "void @_(metadata)"+quiet+" memory(inaccessiblemem: readwrite)"),
	row("trap", "", "void @_() cold noreturn nounwind memory(inaccessiblemem: write)"),
	row("debugtrap", "", "void @_() nounwind"),
	row("donothing", "", "void @_()"+quiet+" memory(none)"),
	row("threadlocal.address", "p", "nonnull $0 @_($0 nonnull)"+pure),
	row("ptrmask", "pi", "$0 @_($0, $1)"+pure),
	row("eh.typeid.for", "p", "i32 @_($0) nounwind memory(none)"),
	row("abs ctlz cttz", "i", "$0 @_($0, i1 immarg)"+pure),
	row("bswap bitreverse ctpop", "i", "$0 @_($0)"+pure),
	row("smin smax umin umax sadd.sat uadd.sat ssub.sat usub.sat sshl.sat ushl.sat", "i", "$0 @_($0, $0)"+pure),
	row("scmp ucmp", "ii", "$0 @_($1, $1)"+pure),
	row("fshl fshr", "i", "$0 @_($0, $0, $0)"+pure),
	row("fma fmuladd", "f", "$0 @_($0, $0, $0)"+pure),
	row(`sadd.with.overflow ssub.with.overflow smul.with.overflow
		uadd.with.overflow usub.with.overflow umul.with.overflow`, "i", "{ $0, bool($0) } @_($0, $0)"+pure),
	row(`fabs sqrt floor ceil trunc rint nearbyint round roundeven canonicalize
		sin cos tan exp exp2 exp10 log log2 log10`, "f", "$0 @_($0)"+pure),
	row("copysign pow minnum maxnum minimum maximum", "f", "$0 @_($0, $0)"+pure),
	row("powi ldexp", "fi", "$0 @_($0, $1)"+pure),
	row("fptosi.sat fptoui.sat lround llround lrint llrint", "if", "$0 @_($1)"+pure),
	row("is.fpclass", "f", "bool($0) @_($0, i32 immarg)"+pure),
	row(`vector.reduce.add vector.reduce.mul vector.reduce.and vector.reduce.or vector.reduce.xor
		vector.reduce.smin vector.reduce.smax vector.reduce.umin vector.reduce.umax`, "I", "elem($0) @_($0)"+pure),
	row("vector.reduce.fmin vector.reduce.fmax", "F", "elem($0) @_($0)"+pure),
}

var sizedLifetime = row("lifetime.start lifetime.end", "p",
	"void @_(i64 immarg, $0 nocapture)"+quiet+" memory(argmem: readwrite)")

var formerTable = []Row{
	sizedLifetime,
	row("memcpy memmove", "ppi", "void @_($0, $1, $2, i32, i1)"),
	row("memset", "pi", "void @_($0, i8, $1, i32, i1)"),
	row("ctlz cttz", "i", "$0 @_($0)"),
	row("objectsize", "ip", "$0 @_($1, i1)"),
	row("objectsize", "ip", "$0 @_($1, i1, i1)"),
}

// Former returns the signatures that an intrinsic had in earlier LLVMs, which a later one upgrades as it reads them.
func Former(base string) (rows []*Row) {
	for i, r := range formerTable {
		if slices.Contains(strings.Fields(r.names), base) {
			rows = append(rows, &formerTable[i])
		}
	}
	return rows
}

// InLLVM14 returns the row that LLVM 14 has for a base name, and whether the full name has the types there.
func InLLVM14(base string) (r *Row, namesTypes bool) {
	switch base {
	case LifetimeStart, LifetimeEnd:
		return &sizedLifetime, true
	case StackSave, StackRestore, "va_start", "va_end", "va_copy", TypeIDFor:
		return Lookup(base), false
	}
	return Lookup(base), true
}
