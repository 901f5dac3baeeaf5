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

// compacted returns the functions of src after a walk that reuses one arena for all of them.
func compacted(t *testing.T, src string, edit func(*llvm.Func)) []*llvm.Func {
	t.Helper()
	m, err := llvm.Open("in.ll", []byte(src))
	equal(t, err, nil)
	equal(t, m.EachFunc(llvm.Walk{Workers: 1, ReuseMemory: true}, func(f *llvm.Func) error {
		edit(f)
		return nil
	}), nil)
	return m.Funcs()
}

func TestReuseMemoryKeepsConstantsUnique(t *testing.T) {
	f := compacted(t, "define void @f(ptr %p) {\n  store i32 7, ptr %p\n  ret void\n}\n", func(*llvm.Func) {})[0]
	store := f.Entry().First()
	seven := store.Operand(0)
	store.Erase()
	equal(t, f.Int(llvm.IntType(32), 7) == seven, true)
}

// A block without a terminator keeps the variables from being resolved in their function's turn.
func TestReuseMemoryKeepsUnresolvedVariables(t *testing.T) {
	const src = "define i32 @f(i32 %x) {\n  ret i32 0\n}\ndefine i32 @g(i32 %y) {\n  ret i32 0\n}\n"
	funcs := compacted(t, src, func(f *llvm.Func) {
		ret := f.Entry().Terminator()
		x, b := f.NewVariable(llvm.IntType(32), "v"), llvm.Before(ret)
		b.Assign(x, f.Params()[0])
		ret.SetOperand(0, b.Read(x))
		f.AddBlock("unfinished")
	})
	for _, f := range funcs {
		f.Block(1).SetUnreachable()
		f.ResolveVariables()
		equal(t, f.Verify(), nil)
		equal(t, f.Entry().Terminator().Operand(0) == f.Params()[0], true)
	}
}

func TestReuseMemoryKeepsBlocksThatCallsName(t *testing.T) {
	const src = `declare void @g(label)
define void @f() {
  call void @g(label %next)
  br label %next
next:
  ret void
}
`
	next := compacted(t, src, func(*llvm.Func) {})[0].Entry().Succ(0)
	equal(t, next.AddressTaken(), true)
	_, named := next.Addr().BlockAddress()
	equal(t, named == next, true)
}
