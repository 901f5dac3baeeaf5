package pass_test

import (
	"log"
	"os"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass"
)

func Example() {
	const src = `define i32 @answer() {
entry:
  %x = alloca i32
  store i32 6, ptr %x
  br label %exit
exit:
  %six = load i32, ptr %x
  %product = mul i32 %six, 7
  ret i32 %product
}`
	pipeline, err := pass.Parse("mem2reg,sccp,simplifycfg")
	if err != nil {
		log.Fatal(err)
	}
	if err := llvm.Transform(os.Stdout, "answer.ll", []byte(src), llvm.Options{}, pipeline.Run); err != nil {
		log.Fatal(err)
	}
	// Output:
	// define i32 @answer() {
	// entry:
	//   ret i32 42
	// }
}
