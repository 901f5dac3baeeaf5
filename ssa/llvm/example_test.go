package llvm_test

import (
	"fmt"
	"log"
	"math/bits"
	"os"

	"github.com/idom-go/idom/ssa/llvm"
)

// shiftForMul is a pass that turns a multiplication by a power of two into a shift.
func shiftForMul(f *llvm.Func) error {
	for b := range f.Blocks() {
		for v := range b.Instrs() {
			if v.Op() != llvm.Mul {
				continue
			}
			if n, ok := v.Operand(1).Uint64(); ok && bits.OnesCount64(n) == 1 {
				count := f.Int(v.Type(), uint64(bits.TrailingZeros64(n)))
				v.ReplaceAllUses(llvm.Before(v).Binary(llvm.Shl, v.Operand(0), count))
				v.Erase()
			}
		}
	}
	return nil
}

// A pass of one's own is a function that Transform calls for each definition.
func Example() {
	const src = `define i32 @scale(i32 %x) {
  %1 = mul i32 %x, 8
  ret i32 %1
}`
	if err := llvm.Transform(os.Stdout, "scale.ll", []byte(src), llvm.Options{}, shiftForMul); err != nil {
		log.Fatal(err)
	}
	// Output:
	// define i32 @scale(i32 %x) {
	//   %1 = shl i32 %x, 3
	//   ret i32 %1
	// }
}

// One call changes a branch, and the phis and the dominator tree follow.
func ExampleBlock_SetBr() {
	m, err := llvm.Parse("pick.ll", []byte(`define i32 @pick(i1 %c) {
entry:
  br i1 %c, label %then, label %join
then:
  br label %join
join:
  %r = phi i32 [ 1, %then ], [ 2, %entry ]
  ret i32 %r
}`))
	if err != nil {
		log.Fatal(err)
	}
	f := m.Funcs()[0]
	tree, then, join := f.Dom(), f.Entry().Succ(0), f.Entry().Succ(1)

	fmt.Println("before:", f.Block(tree.Idom(join.ID())), join.First().NumOperands())
	f.Entry().SetBr(then)
	fmt.Println("after:", f.Block(tree.Idom(join.ID())), join.First().NumOperands())
	// Output:
	// before: %entry 2
	// after: %then 1
}
