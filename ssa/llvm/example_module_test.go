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

// A call through a pointer must state the type of the function.
func ExampleBuilder_CallWith() {
	m, i64 := llvm.NewModule("table"), llvm.IntType(64)
	ptr, handler := m.PtrType(), m.FuncType(i64, i64)
	array := m.ArrayType(ptr, 2)
	table := m.NewGlobal("table", array, array.Aggregate(m.Declare("inc", handler).Addr(), m.Declare("dec", handler).Addr()))

	f := m.NewFunc("dispatch", m.FuncType(i64, i64, i64))
	i, x := f.Params()[0].SetName("i"), f.Params()[1].SetName("x")
	b := llvm.AtEnd(f.Entry())
	callee := b.Load(ptr, b.GEP(ptr, table.Addr(), i))
	b.Ret(b.CallWith(llvm.CallSite{Callee: callee, Type: handler, Args: []*llvm.Value{x}}))
	fmt.Println(f)
	// Output:
	// define i64 @dispatch(i64 %i, i64 %x) {
	// entry:
	//   %0 = getelementptr ptr, ptr @table, i64 %i
	//   %1 = load ptr, ptr %0, align 8
	//   %2 = call i64 %1(i64 %x)
	//   ret i64 %2
	// }
}
