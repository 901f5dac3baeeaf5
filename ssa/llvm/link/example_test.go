package link_test

import (
	"fmt"
	"log"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/link"
	"github.com/idom-go/idom/ssa/llvm/pass"
)

const runtimeLibrary = `
define i32 @square(i32 %x) {
  %y = mul i32 %x, %x
  ret i32 %y
}

define void @unused() {
  ret void
}
`

// A front end links its runtime library, and optimises the whole program.
func Example() {
	program, i32 := llvm.NewModule("program"), llvm.IntType(32)
	program.SetTriple("x86_64-pc-linux-gnu")
	square := program.Declare("square", program.FuncType(i32, i32))
	b := llvm.AtEnd(program.NewFunc("main", program.FuncType(i32)).Entry())
	b.Ret(b.Call(square, i32.Int(7)))

	library, err := llvm.Parse("runtime.ll", []byte(runtimeLibrary))
	if err != nil {
		log.Fatal(err)
	}
	whole, err := link.Link(program, library)
	if err != nil {
		log.Fatal(err)
	}
	link.Internalize(whole, "main")
	pipeline, err := pass.Parse("default<O2>")
	if err == nil {
		err = pipeline.RunModule(whole)
	}
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range whole.Funcs() {
		fmt.Println(f.Name()+":", f.Entry().First().Text())
	}
	// Output:
	// main: ret i32 49
}
