package pass

import (
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

func TestOwnPassesOverAModule(t *testing.T) {
	m, err := llvm.Open("in.ll", []byte(`define i32 @outer() {
  %r = call i32 @inner()
  ret i32 %r
}
define internal i32 @inner() {
  %slot = alloca i32
  store i32 7, ptr %slot
  %r = load i32, ptr %slot
  ret i32 %r
}`))
	if err != nil {
		t.Fatal(err)
	}
	forward := Pass{Name: "forward", CalleesFirst: true, Func: func(f *llvm.Func, _ *Report) error {
		for v := range f.Instrs() {
			if callee := v.FinishedCallee(); callee != nil {
				v.ReplaceAllUses(callee.Entry().Terminator().Operand(0)) // a constant, once the callee has had its turn
				v.Erase()
			}
		}
		return nil
	}}
	drop := Pass{Name: "drop", Module: func(m *llvm.Module, _ *Report) error { return m.Remove(m.Lookup("inner")) }}
	p, err := ParseWith("forward,mem2reg,drop,adce", forward, drop)
	if err != nil {
		t.Fatal(err)
	}
	p.VerifyEach = true
	if err := p.Run(m.Lookup("outer").Func()); err == nil {
		t.Error("Run takes a pipeline that needs the module")
	}
	if err := p.RunModule(m); err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(strings.Fields(m.String()), " "); got != "define i32 @outer() { ret i32 7 }" {
		t.Error(got)
	}
}
