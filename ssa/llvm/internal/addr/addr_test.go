package addr

import (
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

func TestConstantOffset(t *testing.T) {
	const unknown = -1 << 63
	for indices, want := range map[string]int64{
		"i8, ptr %p":            0,
		"i8, ptr %p, i16 -5":    -5,
		"i8, ptr %p, i16 16384": unknown, // a quarter of this address space
		"i8, ptr %p, i16 %n":    unknown,
		"{ i8, [4 x i32] }, ptr %p, i16 1, i32 1, i16 2":          32,
		"{ i8, [4 x i32] }, ptr %p, i16 1, i32 1, i16 %n":         unknown,
		"<4 x i32>, ptr %p, i16 0, i16 1":                         unknown,
		"{ [20000 x i8], i8 }, ptr %p, i16 0, i32 1":              unknown,
		"[2 x { [9000 x i8], i8 }], ptr %p, i16 0, i16 -1, i32 1": -1,
	} {
		src := "target datalayout = \"p:16:16\"\ndefine ptr @f(ptr %p, i16 %n) {\n" +
			"  %q = getelementptr " + indices + "\n  ret ptr %q\n}\n"
		m, err := llvm.Parse("in.ll", []byte(src))
		if err != nil {
			t.Fatal(err)
		}
		got, ok := ConstantOffset(m.Layout(), m.Lookup("f").Func().Entry().First())
		if !ok {
			got = unknown
		}
		if got != want {
			t.Errorf("getelementptr %s adds %d, want %d", indices, got, want)
		}
	}
}
