package llvm

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
)

// needScalars are the intrinsics that refuse a vector of integers, in some LLVM.
var needScalars = []string{"powi", "lround", "llround", "lrint", "llrint", "expect", "expect.with.probability"}

// callEachIntrinsic declares each intrinsic of the table in m, on scalars and on
// vectors, and calls it, since LLVM checks a signature only then.
func callEachIntrinsic(m *Module) (declared []*Symbol) {
	ints, doubles := m.VectorType(IntType(32), 4), m.VectorType(doubleType, 4)
	scalars := map[intrinsic.Class]*Type{'i': IntType(64), 'f': doubleType, 'p': m.PtrType(), 'I': ints, 'F': doubles, '*': IntType(8)}
	vectors := map[intrinsic.Class]*Type{'i': ints, 'f': doubles, 'I': m.ScalableVectorType(IntType(8), 2)}
	b := AtEnd(m.NewFunc("f", m.FuncType(voidType)).Entry())
	slot := b.Alloca(IntType(8))
	for name, row := range intrinsic.All() {
		for _, types := range []map[intrinsic.Class]*Type{scalars, vectors} {
			var overloads []*Type
			for _, class := range row.Overloads {
				overloads = append(overloads, types[class])
			}
			if slices.Contains(overloads, nil) || slices.Contains(overloads, ints) && slices.Contains(needScalars, name) {
				continue
			}
			s := m.Intrinsic(name, overloads...)
			declared = append(declared, s)
			if name == "threadlocal.address" || name == "experimental.noalias.scope.decl" || name == "va_start" { // these need special arguments
				continue
			}
			var args []*Value
			for _, param := range s.Type().fields {
				if param.kind == PointerKind {
					args = append(args, slot)
				} else {
					args = append(args, param.Zero())
				}
			}
			b.Call(s, args...)
		}
	}
	b.Ret(nil)
	return slices.Compact(declared)
}

// readBack returns a module as an LLVM prints it again.
func readBack(t *testing.T, version, src string) *Module {
	out, _ := testenv.Run(t, []byte(src), "opt-"+version, "-S")
	m, err := Parse("out.ll", out)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// newerThanLLVM14 are the intrinsics that it lacks.
var newerThanLLVM14 = []string{"exp10", "is.fpclass", "ldexp", "memset.inline", "scmp", "tan", "threadlocal.address", "ucmp"}

func TestIntrinsicsEqualLLVMs(t *testing.T) {
	for version, src := range map[string]string{"22": "", "14": "@typed = global i8* null\n"} {
		m, _ := Open("in.ll", []byte(src))
		declared := callEachIntrinsic(m)
		var text, bare strings.Builder
		if _, err := m.WriteTo(&text); err != nil {
			t.Fatal(err)
		}
		readBack(t, version, text.String())

		// LLVM supplies the attributes of a declaration that has none.
		for _, s := range declared {
			fmt.Fprintf(&bare, "declare %s %s%s\n", s.Type().elem, s, s.Type().text[len(s.Type().elem.text):])
		}
		theirs := readBack(t, version, bare.String())
		for _, s := range declared {
			switch their := theirs.Lookup(s.Name()); {
			case version == "14" && slices.Contains(newerThanLLVM14, s.intrinsic):
			case their == nil || their.Type().text != s.Type().text:
				t.Errorf("LLVM %s gives %s another name or type", version, s)
			case version == "22":
				wantOnlyAttrsOf(t, their, s)
			case !their.FuncAttrs().Has("nounwind"):
				t.Errorf("LLVM 14 does not know %s", s)
			}
		}
	}
}

func wantOnlyAttrsOf(t *testing.T, theirs, ours *Symbol) {
	all := func(s *Symbol) []AttrList {
		return append([]AttrList{s.FuncAttrs(), s.ResultAttrs()}, s.header().paramAttrs...)
	}
	for i, attrs := range all(ours) {
		for _, a := range attrs {
			if a.Name == "nocapture" {
				a = Attribute{Name: "captures", Value: "none"}
			}
			if their, ok := all(theirs)[i].Get(a.Name); !ok || their.Value != a.Value {
				t.Errorf("%s has %s, but LLVM gives it %v", ours, a, all(theirs)[i])
			}
		}
	}
}

func TestIntrinsicRefusesWrongTypes(t *testing.T) {
	defer func() {
		if got := fmt.Sprint(recover()); !strings.Contains(got, "llvm.sqrt cannot be overloaded on [i32]") {
			t.Errorf("panic: %s", got)
		}
	}()
	NewModule("").Intrinsic("llvm.sqrt", IntType(32))
}
