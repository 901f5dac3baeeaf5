package interp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp"
)

func Example() {
	m, err := llvm.Parse("greet.ll", []byte(`
declare void @log(ptr)

define i32 @next(ptr %name, i32 %x) {
  call void @log(ptr %name)
  %y = add nsw i32 %x, 1
  %inverse = udiv i32 1, %y
  ret i32 %y
}`))
	if err != nil {
		log.Fatal(err)
	}
	logText := func(machine *interp.Machine, args []any) (any, error) {
		text, err := machine.ReadString(args[0].(interp.Pointer))
		fmt.Println("log:", text)
		return nil, err
	}
	machine, err := interp.New(m, interp.Options{Steps: 1000, Externals: map[string]interp.External{"log": logText}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(machine.Call(context.Background(), "next", "small", 41))
	_, err = machine.Call(context.Background(), "next", "large", 1<<31-1)
	fmt.Println(err)
	// Output:
	// log: small
	// 42 <nil>
	// log: large
	// greet.ll:7:3: undefined behaviour: division by poison
	//   in @next: %inverse = udiv i32 1, %y
	//   the poison is from @next at greet.ll:6:3: %y = add nsw i32 %x, 1
	//     it overflows despite nsw
}
