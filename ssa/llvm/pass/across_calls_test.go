package pass

import (
	"fmt"
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

func TestCallThatMayHangStaysBehindAWrite(t *testing.T) {
	const src = `declare i8 @pure(i8) nounwind memory(none)
define void @f(i8 %%x, ptr %%p) {
  br label %%loop
loop:
  %s
  %%y = call i8 @pure(i8 %%x)
  %%old = atomicrmw add ptr %%p, i8 %%y monotonic
  br label %%loop
}`
	for before, leaves := range map[string]bool{"": true, "store atomic i8 0, ptr %p release, align 1": false} {
		out, _ := runOnModule(t, "licm", 1, fmt.Appendf(nil, src, before))
		if (strings.Index(out, "%y = call") < strings.Index(out, "loop:")) != leaves {
			t.Errorf("after %q:\n%s", before, out)
		}
	}
}

func TestOwnPassMayExposeAVariable(t *testing.T) {
	const src = `@g = internal global i8 0
@address = global ptr null
define i8 @f() {
  %p = load ptr, ptr @address
  store i8 1, ptr @g
  store i8 2, ptr %p
  %x = load i8, ptr @g
  ret i8 %x
}`
	expose := Pass{Name: "expose", Module: func(m *llvm.Module, _ *Report) error {
		m.Lookup("address").SetInitializer(m.Lookup("g").Addr())
		return nil
	}}
	for lists, folds := range map[string]bool{"globalopt,gvn": true, "globalopt,expose,gvn": false, "globalopt gvn": false} {
		m, err := llvm.Open("in.ll", []byte(src))
		if err != nil {
			t.Fatal(err)
		}
		for list := range strings.FieldsSeq(lists) {
			p, _ := ParseWith(list, expose)
			if err := p.RunModule(m); err != nil {
				t.Fatal(err)
			}
		}
		if strings.Contains(m.String(), "ret i8 1") != folds {
			t.Errorf("after %s:\n%s", lists, m)
		}
	}
}

func TestCallsInLoopsMayCostMore(t *testing.T) {
	src := "define internal void @large(ptr %p) {\n" + strings.Repeat("store volatile i8 0, ptr %p\n", 500) +
		"ret void\n}\ndefine void @f(ptr %p) {\nbr label %a\na:\ncall void @large(ptr %p)\nbr label TO\nb:\nret void\n}"
	for to, stays := range map[string]bool{"%a": false, "%b": true} {
		out, _ := runOnModule(t, "inline", 1, []byte(strings.Replace(src, "TO", to, 1)))
		if strings.Contains(out, "call void @large") != stays {
			t.Errorf("with a jump to %s, the call stays: %v", to, !stays)
		}
	}
}
