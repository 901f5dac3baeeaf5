package llvm_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

// spellings has, for each type, some constants in all the ways that they can be written.
var spellings = map[string][][]string{
	"double":    {{"1.0", "1.000000e+00", "0x3FF0000000000000"}, {"0.0", "0x0"}, {"-0.0"}, {"0x7FF8000000000001"}, {"0x7FF8000000000002"}},
	"float":     {{"0.5", "5.0e-01", "0x3FE0000000000000"}, {"0x7FF4000000000000"}, {"0x7FFC000000000000"}},
	"half":      {{"1.0", "0xH3C00"}, {"0xH3C01"}},
	"x86_fp80":  {{"0xK3FFF8000000000000000", "0xK3fff8000000000000000"}, {"0xK40008000000000000000"}},
	"i8":        {{"-1", "255", "u0xFF"}, {"7", "007"}},
	"i128":      {{"-1", "340282366920938463463374607431768211455"}, {"1"}, {"18446744073709551617", "u0x10000000000000001"}},
	"[2 x i8]":  {{`c"ab"`, `c"\61b"`, "[i8 97, i8 98]"}, {`c"ba"`}, {"[i8 97, i8 undef]"}},
	"<2 x i32>": {{"<i32 1, i32 1>", "splat (i32 1)", "< i32 1,i32 01 >"}, {"<i32 1, i32 2>"}, {"<i32 2, i32 1>"}},
	"ptr": {
		{"@g", `@"g"`}, {"@h"}, {"getelementptr (i8, ptr @g, i64 1)", `getelementptr(i8,ptr @"g",i64 u0x1)`},
		{"getelementptr inbounds (i8, ptr @g, i64 1)"}, {"getelementptr (i16, ptr @g, i64 1)"}, {"getelementptr (i8, ptr @h, i64 1)"},
		{"no_cfi @f", "no_cfi  @f"}, {"dso_local_equivalent @f"}, {"ptrauth (ptr @g, i32 0)"}, {"ptrauth (ptr @g, i32 1)"},
	},
}

// randomConstant returns a constant of the struct with these fields, and a text that only equal ones have.
func randomConstant(r *rand.Rand, types []string) (text, identity string) {
	var items []string
	for _, t := range types {
		class := r.IntN(len(spellings[t]))
		items = append(items, t+" "+spellings[t][class][r.IntN(len(spellings[t][class]))])
		identity += fmt.Sprint(class, " ")
	}
	if len(types) == 1 {
		return items[0], identity
	}
	return "{" + strings.Join(types, ", ") + "} {" + strings.Join(items, ", ") + "}", identity
}

func TestEqualConstantsAreOnePointer(t *testing.T) {
	r := rand.New(rand.NewPCG(22, 1))
	for first := range spellings {
		for _, types := range [][]string{{first}, {first, "<2 x i32>"}} {
			src, identities := "@g = global i8 0\n@h = global i8 0\ndefine void @f() {\n", []string(nil)
			var texts []string
			for range 60 {
				text, identity := randomConstant(r, types)
				src, identities, texts = src+"freeze "+text+"\n", append(identities, identity), append(texts, text)
			}
			src += "ret void\n}\n"
			for i, text := range texts {
				src += fmt.Sprintf("@c%d = constant %s\n", i, text)
			}
			m := parse(t, "in.ll", []byte(src))
			f := m.Lookup("f").Func()
			byIdentity, byPointer := map[string]*llvm.Value{}, map[*llvm.Value]string{}
			v := f.Entry().First()
			for i, identity := range identities {
				for _, c := range []*llvm.Value{v.Operand(0), f.Const(m.Lookup(fmt.Sprint("c", i)).Initializer())} {
					if known := byIdentity[identity]; known != nil && known != c {
						t.Errorf("%s and %s are two pointers", known, c)
					}
					if known, ok := byPointer[c]; ok && known != identity {
						t.Errorf("%s and %s are one pointer", c, texts[i])
					}
					byIdentity[identity], byPointer[c] = c, identity
				}
				v = v.Next()
			}
		}
	}
}

func TestMadeConstantsEqualParsedOnes(t *testing.T) {
	m := parse(t, "in.ll", []byte(`@g = global i8 0
define void @f() {
  freeze double 0x3FF0000000000000
  freeze [2 x i8] c"ab"
  freeze <2 x i8> splat (i8 97)
  freeze ptr getelementptr inbounds (i8, ptr @g, i8 97)
  freeze i64 ptrtoint (ptr @g to i64)
  ret void
}`))
	f, i8, g := m.Lookup("f").Func(), llvm.IntType(8), m.Lookup("g").Addr()
	v := f.Entry().First()
	for _, c := range []*llvm.Value{
		llvm.DoubleType().Float(1), m.ArrayType(i8, 2).Aggregate(i8.Int('a'), i8.Int('b')),
		m.VectorType(i8, 2).Aggregate(i8.Int('a'), i8.Int('a')), m.ConstGEP(llvm.InBounds, i8, g, i8.Int('a')),
		m.ConstCast(llvm.PtrToInt, g, llvm.IntType(64)),
	} {
		if f.Const(c) != v.Operand(0) {
			t.Errorf("%s is not %s", c, v.Operand(0))
		}
		v = v.Next()
	}
}

// An operand is written with its own type, so a constant must take that of its place.
func TestTypedNullTakesTheTypeOfItsPlace(t *testing.T) {
	m := parse(t, "in.ll", []byte("define i32* @f(i32* %p) { ret i32* %p }"))
	m.Funcs()[0].Params()[0].ReplaceAllUses(m.PtrType().Zero())
	wantText(t, m.String(), "ret i32* null")
}

func TestUnreadConstantMayTrap(t *testing.T) {
	m := parse(t, "in.ll", []byte("@g = global i32 sdiv (i32 1, i32 extractvalue ({i32} {i32 0}, 0))"))
	equal(t, m.Lookup("g").Initializer().CanTrap(), true)
}
