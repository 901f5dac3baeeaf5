package pass

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

// siblingLoops returns a function of n loops in a row, which can be rotated, unswitched and unrolled.
func siblingLoops(n int) []byte {
	const loop = `  br label %head#
head#:
  %i# = phi i32 [ 0, %before# ], [ %next#, %latch# ]
  %more# = icmp slt i32 %i#, 3
  br i1 %more#, label %body#, label %after#
body#:
  br i1 %c, label %then#, label %latch#
then#:
  store i32 %i#, ptr %p
  br label %latch#
latch#:
  %next# = add i32 %i#, 1
  br label %head#
after#:
`
	text := []byte("define void @f(i1 %c, ptr %p) {\n")
	for i := range n {
		text = append(text, strings.ReplaceAll("  br label %before#\nbefore#:\n"+loop, "#", fmt.Sprint(i))...)
	}
	return append(text, "  ret void\n}\n"...)
}

func TestCopyingALoopCostsOnlyItsSize(t *testing.T) {
	p, err := Parse("loop-rotate,simple-loop-unswitch,loop-unroll-full")
	if err != nil {
		t.Fatal(err)
	}
	allocated := func(loops int) uint64 {
		var before, after runtime.MemStats
		var out strings.Builder
		runtime.ReadMemStats(&before)
		if err := runOnText(&out, p, "loops.ll", siblingLoops(loops)); err != nil {
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if few, many := allocated(50), allocated(400); many > 16*few {
		t.Errorf("eight times the loops took %d times the memory", many/few)
	}
}
