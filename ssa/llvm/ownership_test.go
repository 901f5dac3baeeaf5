package llvm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

const twoFunctions = `
define i32 @f(i32 %a) {
  %b = add i32 %a, 7
  ret i32 %b
}
define i32 @g(i32 %x) {
  %y = mul i32 %x, 3
  ret i32 %y
}`

// keepAndUse takes a value from the first function and returns it from the second.
func keepAndUse(take func(add *llvm.Value) *llvm.Value) (outcome string) {
	defer func() {
		if r := recover(); r != nil {
			outcome = fmt.Sprint(r)
		}
	}()
	var kept *llvm.Value
	var out strings.Builder
	err := llvm.Transform(&out, "two.ll", []byte(twoFunctions), llvm.Options{Workers: 1}, func(f *llvm.Func) error {
		if kept == nil {
			kept = take(f.Entry().First())
		} else {
			f.Entry().Terminator().SetOperand(0, kept)
		}
		return f.Verify()
	})
	return fmt.Sprint(err, out.String())
}

func TestValuesOfAnotherFunction(t *testing.T) {
	for _, c := range []struct {
		take func(add *llvm.Value) *llvm.Value
		want string
	}{
		{func(add *llvm.Value) *llvm.Value { return add }, "belongs to another function"},
		{func(add *llvm.Value) *llvm.Value { return add.Operand(0) }, "belongs to another function"},
		{func(add *llvm.Value) *llvm.Value { return add.Operand(1) }, "ret i32 7"},
	} {
		if got := keepAndUse(c.take); !strings.Contains(got, c.want) {
			t.Errorf("got %s\nwant %s", got, c.want)
		}
	}
}

func TestSameOperationSeesBlocksAndCases(t *testing.T) {
	m, err := llvm.Parse("in.ll", []byte(body(`br i1 %c, label %a, label %b
		a: switch i32 %x, label %j [ i32 1, label %d ]
		b: switch i32 %x, label %j [ i32 2, label %d ]
		d: switch i32 0, label %k [ i32 2, label %d ]
		k: switch i32 %x, label %k [ i32 2, label %d ]
		j: %p1 = phi i32 [1, %a], [2, %b]
		   %p2 = phi i32 [1, %b], [2, %a]
		   %p3 = phi i32 [3, %a], [4, %b]
		   ret i32 0`)))
	if err != nil {
		t.Fatal(err)
	}
	f := m.Funcs()[0]
	a, b, d, k, phi := f.Block(1).Terminator(), f.Block(2).Terminator(), f.Block(3).Terminator(), f.Block(4).Terminator(), f.Block(5).First()
	for i, c := range []struct {
		v, w *llvm.Value
		want bool
	}{{a, b, false}, {b, d, false}, {d, k, true}, {phi, phi.Next(), false}, {phi, phi.Next().Next(), true}} {
		if got := c.v.SameOperation(c.w); got != c.want {
			t.Errorf("pair %d: SameOperation = %v", i, got)
		}
	}
}
