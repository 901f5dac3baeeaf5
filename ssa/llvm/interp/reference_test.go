package interp_test

import (
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp"
)

func TestSoundChangesAreNotBlamed(t *testing.T) {
	const declarations = `
@table = external constant [4 x ptr]
declare i32 @unknown(ptr)
`
	for _, c := range []struct{ name, function, old, new string }{
		{"an inferred attribute", `define i32 @f() nounwind { %x = call i32 @unknown(ptr null)  ret i32 %x }`,
			"null)", "null) nounwind"},
		{"a pointer for poison", `define void @f(ptr noundef %p, i1 noundef %c) {
			%q = select i1 %c, ptr %p, ptr poison  call i32 @unknown(ptr %q)  ret void }`,
			"(ptr %q)", "(ptr %p)"},
		{"a dead store", `define void @f(ptr dead_on_return %p) { store i8 77, ptr %p  ret void }`,
			"store i8 77, ptr %p", ""},
		{"a constant that is no longer named", `define void @f() { load i8, ptr @table  ret void }`,
			"load i8, ptr @table", ""},
		{"one that is no longer declared", `define void @f(i32 %x) { load i8, ptr @gone  ret void }  @gone = external constant ptr`,
			"load i8, ptr @gone  ret void }  @gone = external constant ptr", "ret void }"},
	} {
		t.Run(c.name, func(t *testing.T) {
			parse := func(function string) *llvm.Module {
				m, err := llvm.Parse("test.ll", []byte(declarations+function))
				if err != nil {
					t.Fatal(err)
				}
				return m
			}
			reference, err := interp.Record(t.Context(), parse(c.function), interp.Options{})
			if err == nil {
				err = reference.Check(t.Context(), parse(strings.Replace(c.function, c.old, c.new, 1)))
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}
