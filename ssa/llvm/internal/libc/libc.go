// Package libc is what alias analysis and the passes know of the C library, and of the allocators of C++ and Rust.
//
// A name means what C says only in a declaration of the right type, and only where builtins are allowed.
package libc

import (
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// Declared returns the function of the library that s declares, or nil.
func Declared(s *llvm.Symbol) *Function {
	if s.Kind() != llvm.Function || !s.IsDeclaration() {
		return nil
	}
	f := byName[s.Name()]
	if f == nil || !f.hasType(s.Type(), s.Module()) || s.Attrs().Has(llvm.NoBuiltin) || Forbids(s, f.Name) {
		return nil
	}
	return f
}

func (f *Function) hasType(t *llvm.Type, m *llvm.Module) bool {
	params, variadic := strings.CutSuffix(f.params, ".")
	if t.Variadic() != variadic || len(t.Fields()) != len(params) || !isType(f.result, t.Result(), m) {
		return false
	}
	for i, param := range t.Fields() {
		if !isType(params[i], param, m) {
			return false
		}
	}
	return true
}

func isType(letter byte, t *llvm.Type, m *llvm.Module) bool {
	switch letter {
	case 'v':
		return t == llvm.VoidType()
	case 'i':
		return t == llvm.IntType(32)
	case 'z':
		return t == llvm.IntType(m.Layout().IndexBits(m.PtrType()))
	case 'l':
		return t.Kind() == llvm.IntKind
	case 'f':
		return t == llvm.FloatType()
	case 'd':
		return t == llvm.DoubleType()
	}
	return t.Kind() == llvm.PointerKind && t.AddrSpace() == 0
}

// Forbids reports whether s was compiled with -fno-builtin, for all names or for this one.
func Forbids(s *llvm.Symbol, name string) bool {
	for _, a := range s.FuncAttrs() {
		if rest, ok := strings.CutPrefix(a.Name, "no-builtin"); ok && (rest == "s" || rest == "-"+name) {
			return true
		}
	}
	return false
}

// ForbidsAny reports whether [Forbids] holds for some name.
func ForbidsAny(s *llvm.Symbol) bool {
	forbids := func(a llvm.Attribute) bool { return strings.HasPrefix(a.Name, "no-builtin") }
	return slices.ContainsFunc(s.FuncAttrs(), forbids)
}

// Called returns the function of the library that v calls, or nil.
func Called(v *llvm.Value) *Function {
	if v.Op() != llvm.Call || v.Callee().Symbol() == nil || v.Intrinsic() != "" {
		return nil
	}
	f := Declared(v.Callee().Symbol())
	if f == nil || !isPlain(v) || !isBuiltin(v, f.Name) {
		return nil
	}
	if f.Effect == SetsErrno && (v.Attrs() | v.Func().Attrs()).Has(llvm.StrictFP) {
		return nil
	}
	return f
}

// isBuiltin reports whether a call and its function let a name mean what the language says.
func isBuiltin(call *llvm.Value, name string) bool {
	return !(call.Attrs() | call.Func().Attrs()).Has(llvm.NoBuiltin) && !Forbids(call.Func().Symbol(), name)
}

func isPlain(call *llvm.Value) bool {
	return call.MatchesCallee() && !call.HasBundles() && call.Flags()&llvm.MustTail == 0
}

// EffectOf returns what v does if it calls the library, and otherwise AnyEffect.
func EffectOf(v *llvm.Value) Effect {
	if f := Called(v); f != nil {
		return f.Effect
	}
	return AnyEffect
}

// IsMath reports whether v calls a function of C's math library whose result
// depends on its arguments alone, and which touches no memory but to set errno.
func IsMath(v *llvm.Value) bool { return v.Type().Kind() == llvm.FloatKind && EffectOf(v) == SetsErrno }

// MayBeErrno reports whether some bytes of an object may be a part of errno, which
// is an int that lies in no alloca. A size that is unknown is negative.
func MayBeErrno(object *llvm.Value, size int64) bool {
	const intSize = 4
	return object.Op() != llvm.Alloca && size <= intSize
}

// MayIntroduce reports whether a pass may give f a call of "memset", "memcpy" or "memmove" for code that had none.
//
// It may not if f could be how the library does that work: the three are often written with each other, and with
// bcopy and bzero. Nor may it on a GPU or for BPF, where there is no library.
func MayIntroduce(f *llvm.Func, name string) bool {
	switch strings.Trim(f.Name(), "_") {
	case "memset", "memcpy", "memmove", "bcopy", "bzero":
		return false
	}
	for _, arch := range [...]string{"amdgcn", "nvptx", "spir", "bpf", "r600", "dxil"} {
		if strings.HasPrefix(f.Module().Triple(), arch) {
			return false
		}
	}
	return !f.Attrs().Has(llvm.NoBuiltin) && !Forbids(f.Symbol(), name)
}
