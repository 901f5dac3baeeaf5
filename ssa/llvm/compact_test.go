package llvm_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

// compactable has all that moving a function must mend: parameters, phis, cases, constants and a taken block.
const compactable = `define i32 @fN(i32 %x, ptr %p) {
entry:
  %dead = add i32 %x, 99
  store ptr blockaddress(@fN, %taken), ptr %p
  switch i32 %x, label %join [ i32 N, label %taken ]
gone:
  br label %join
taken:
  %twice = mul i32 %x, 7
  br label %join
join:
  %r = phi i32 [ 7, %entry ], [ %dead, %gone ], [ %twice, %taken ]
  ret i32 %r
}
`

func TestReuseMemoryKeepsFunctionsWhole(t *testing.T) {
	var src []byte
	for i := range 20 {
		src = append(src, strings.ReplaceAll(compactable, "N", fmt.Sprint(i))...)
	}
	run := func(how llvm.Walk) string {
		m, err := llvm.Open("in.ll", src)
		equal(t, err, nil)
		failure := errors.New("this function stays where it is")
		err = m.EachFunc(how, func(f *llvm.Func) error {
			f.RemoveUnreachable()
			f.Entry().First().Erase()
			if f.Name() == "f3" {
				return failure
			}
			return nil
		})
		equal(t, err == failure, true)
		for _, f := range m.Funcs() {
			equal(t, f.Verify(), nil)
			if how.ReuseMemory && f.Name() != "f3" {
				equal(t, f.NumBlocks(), 3)
			}
			_, taken := f.Entry().First().Operand(0).BlockAddress()
			equal(t, taken == f.Entry().Succ(1), true)
			equal(t, taken.First().Operand(1) == f.Int(llvm.IntType(32), 7), true)
			taken.First().ReplaceAllUses(f.Params()[0])
			taken.First().Erase()
		}
		return string(written(t, m))
	}
	want := run(llvm.Walk{})
	for _, workers := range []int{1, 4} {
		equal(t, run(llvm.Walk{Workers: workers, ReuseMemory: true}), want)
	}
}
