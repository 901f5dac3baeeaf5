package llvm_test

import (
	"fmt"
	"log"
	"os"

	"github.com/idom-go/idom/ssa/llvm"
)

// A front end assigns and reads variables, and gets SSA form.
func ExampleNewModule() {
	m, i32 := llvm.NewModule("abs"), llvm.IntType(32)
	f := m.NewFunc("abs", m.FuncType(i32, i32))
	x := f.Params()[0].SetName("x")
	result := f.NewVariable(i32, "result")
	negate, done := f.AddBlock("negate"), f.AddBlock("done")

	b := llvm.AtEnd(f.Entry())
	b.Assign(result, x)
	b.CondBr(b.ICmp(llvm.SLT, x, i32.Int(0)), negate, done)
	b = llvm.AtEnd(negate)
	b.Assign(result, b.Binary(llvm.Sub, i32.Int(0), x))
	b.Br(done)
	b = llvm.AtEnd(done)
	b.Ret(b.Read(result))

	if _, err := m.WriteTo(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// define i32 @abs(i32 %x) {
	// entry:
	//   %0 = icmp slt i32 %x, 0
	//   br i1 %0, label %negate, label %done
	//
	// negate:
	//   %1 = sub i32 0, %x
	//   br label %done
	//
	// done:
	//   %result.1 = phi i32 [ %x, %entry ], [ %1, %negate ]
	//   ret i32 %result.1
	// }
}

func ExampleModule_Remove() {
	m, err := llvm.Open("in.ll", []byte("@p = global ptr @used\n@used = internal global i8 1\n@unused = internal global i8 2\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Remove(m.Lookup("used")))
	fmt.Println(m.Remove(m.Lookup("unused")))
	m.Lookup("used").SetName("one")
	fmt.Print(m)
	// Output:
	// in.ll:1:1: @used cannot be removed: @p mentions it
	// <nil>
	// @p = global ptr @one
	// @one = internal global i8 1
}

func ExampleModule_EachFunc() {
	m, err := llvm.Open("in.ll", []byte(`
define void @caller() {
  call void @callee()
  ret void
}
define void @callee() {
  ret void
}`))
	if err != nil {
		log.Fatal(err)
	}
	err = m.EachFunc(llvm.Walk{CalleesFirst: true}, func(f *llvm.Func) error {
		fmt.Println(f.Name())
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// callee
	// caller
}
