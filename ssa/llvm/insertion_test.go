package llvm_test

import (
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

func TestInsertionPointFollowsCallBrLandingPad(t *testing.T) {
	m, err := llvm.Parse("test.ll", []byte(`
declare i32 @llvm.callbr.landingpad.i32(i32)

define i32 @f() {
  %out = callbr i32 asm "", "=r,!i"() to label %direct [label %indirect]
direct:
  ret i32 %out
indirect:
  %landed = call i32 @llvm.callbr.landingpad.i32(i32 %out)
  ret i32 %landed
}`))
	if err != nil {
		t.Fatal(err)
	}
	if at := m.Funcs()[0].Entry().Succ(1).InsertionPoint(); at.Op() != llvm.Ret {
		t.Errorf("code would go before %s", at.Text())
	}
}
