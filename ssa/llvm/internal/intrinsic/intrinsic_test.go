package intrinsic

import (
	"strings"
	"testing"
)

func TestBase(t *testing.T) {
	for name, want := range map[string]string{
		"llvm.memcpy.p0.p0.i64":                          Memcpy,
		"llvm.memcpy.inline.p0.p0.i64":                   "memcpy.inline",
		"llvm.memcpy.element.unordered.atomic.p0.p0.i64": "",
		"llvm.exp2.f32":                                  "exp2",
		"llvm.stacksave":                                 StackSave,
		"llvm.":                                          "",
		"memcpy":                                         "",
	} {
		if got := Base(name); got != want {
			t.Errorf("Base(%q) = %q, want %q", name, got, want)
		}
	}
}

// A misspelt name would never match, and nothing else would show that.
func TestNamedBasesAreInTheTable(t *testing.T) {
	for _, base := range []string{
		Memcpy, Memmove, Memset, LifetimeStart, LifetimeEnd, StackSave, StackRestore, Assume, IsConstant, ObjectSize,
		ScopeDecl, TypeIDFor, Abs, Ctlz, Cttz, Ctpop, Bswap, BitReverse, Fshl, Fshr, Fabs, Floor, Ceil, Trunc, Sqrt, Powi,
	} {
		if Lookup(base) == nil {
			t.Errorf("the table lacks %s", base)
		}
	}
}

func TestQuestionsAgreeWithTheTable(t *testing.T) {
	for base, row := range All() {
		if got, want := ArithmeticOf(base).Checked, strings.HasPrefix(row.Signature, "{"); got != want {
			t.Errorf("%s is checked: %t", base, got)
		}
		if got, want := HasVolatileArg(base), strings.HasPrefix(base, "mem"); got != want {
			t.Errorf("%s may be volatile: %t", base, got)
		}
	}
}
