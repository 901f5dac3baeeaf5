package interp_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp"
)

func TestLargestBoundOnMemoryStillStops(t *testing.T) {
	const src = "define i32 @main() { %a = alloca i8, i64 u0x10000000000000  ret i32 0 }"
	_, err := machineFor(t, src, interp.Options{Memory: math.MaxInt64}).Main(t.Context())
	if stopped, ok := errors.AsType[*interp.Error](err); !ok || stopped.Kind != interp.OutOfMemory {
		t.Errorf("got %v", err)
	}
}

func TestStoppedRunLeavesNoVariableHalfMade(t *testing.T) {
	src := "@table = global [100 x i32] [" + strings.Repeat("i32 1, ", 99) + `i32 1]
define i32 @last() { %x = load i32, ptr getelementptr (i32, ptr @table, i64 99)  ret i32 %x }`
	m := machineFor(t, src, interp.Options{Steps: 150})
	for range 3 {
		if got, err := m.Call(t.Context(), "last"); err == nil && got != int64(1) {
			t.Fatalf("got %v", got)
		}
	}
}

func TestCallsTooLargeToKeepAreStillChecked(t *testing.T) {
	module := func(stored int) *llvm.Module {
		m, err := llvm.Parse("test.ll", fmt.Appendf(nil, `@g = global [4000 x i8] zeroinitializer
define void @same() { store i8 1, ptr @g  ret void }
define void @varies() { store i8 %d, ptr @g  ret void }`, stored))
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	reference, err := interp.RecordCalls(t.Context(), module(1), interp.Options{Memory: 1 << 20})
	if err != nil {
		t.Fatal(err)
	}
	if _, ok := errors.AsType[*interp.Mismatch](reference.Check(t.Context(), module(2))); !ok {
		t.Error("the difference is missed")
	}
}

func TestMessageHasNoControlCharacters(t *testing.T) {
	const src = "define i32 @main() { call void @\"\x1b[2J\"()  ret i32 0 }\ndefine void @\"\x1b[2J\"() { unreachable }"
	_, err := machineFor(t, src, interp.Options{}).Main(t.Context())
	if err == nil || strings.Contains(err.Error(), "\x1b") {
		t.Errorf("got %q", err)
	}
}
