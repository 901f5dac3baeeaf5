package memory_test

import (
	"fmt"
	"log"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/memory"
)

// The answer follows each edit, with no updater to call.
func ExampleSSA_Writer() {
	const src = `define i32 @f(ptr noalias %p, ptr %q, i1 %c) {
entry:
  store i32 1, ptr %p
  br i1 %c, label %then, label %join
then:
  store i32 2, ptr %q
  br label %join
join:
  %x = load i32, ptr %p
  ret i32 %x
}`
	err := llvm.Transform(nil, "f.ll", []byte(src), llvm.Options{}, func(f *llvm.Func) error {
		then, join := f.Entry().Succ(0), f.Entry().Succ(1)
		s, load := memory.Of(f), join.First()
		fmt.Println(s.Writer(load).Def.Text()) // the store through %q cannot reach a noalias parameter

		then.First().SetOperand(1, f.Params()[0])
		fmt.Println("the phi of", s.Writer(load).Phi)

		f.Entry().SetBr(then)
		fmt.Println(s.Writer(load).Def.Text())
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// store i32 1, ptr %p
	// the phi of %join
	// store i32 2, ptr %p
}
