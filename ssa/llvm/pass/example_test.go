package pass_test

import (
	"fmt"
	"log"
	"os"
	"strings"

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

// A pass of one's own runs beside the others, is verified like them and has statistics.
func ExampleParseWith() {
	const src = `define i32 @eightfold(i32 %x) {
  %eight = add i32 4, 4
  %product = mul i32 %x, %eight
  ret i32 %product
}`
	shiftForMul := pass.Pass{Name: "shift-for-mul", Func: func(f *llvm.Func, report *pass.Report) error {
		for b := range f.Blocks() {
			for v := range b.Instrs() {
				if v.Op() == llvm.Mul && v.Operand(1).IsInt(8) {
					v.ReplaceAllUses(llvm.Before(v).Binary(llvm.Shl, v.Operand(0), f.Int(v.Type(), 3)))
					v.Erase()
					report.Count("multiplications replaced", 1)
				}
			}
		}
		return nil
	}}
	pipeline, err := pass.ParseWith("sccp,shift-for-mul", shiftForMul)
	if err != nil {
		log.Fatal(err)
	}
	pipeline.VerifyEach = true
	if err := llvm.Transform(os.Stdout, "eightfold.ll", []byte(src), llvm.Options{}, pipeline.Run); err != nil {
		log.Fatal(err)
	}
	var stats strings.Builder
	pipeline.WriteStats(&stats)
	passes, _, _ := strings.Cut(stats.String(), "functions:")
	fmt.Print("\n", passes)
	// Output:
	// define i32 @eightfold(i32 %x) {
	//   %1 = shl i32 %x, 3
	//   ret i32 %1
	// }
	// sccp             1 values folded
	// shift-for-mul    1 multiplications replaced
}
