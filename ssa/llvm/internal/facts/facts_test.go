package facts

import (
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
)

func TestImplicationAgainstEveryValue(t *testing.T) {
	m, err := llvm.Parse("f.ll", []byte("define void @f() { ret void }"))
	if err != nil {
		t.Fatal(err)
	}
	f := m.Funcs()[0]
	for width := 1; width <= 4; width++ {
		typ, low := llvm.IntType(width), int64(-1)<<(width-1)
		for y := low; y < -low; y++ {
			for z := low; z < -low; z++ {
				for seen := range order.Any + 1 {
					var want order.Outcomes
					for x := low; x < -low; x++ {
						if order.OfInts(x, z)&seen != 0 {
							want |= order.OfInts(x, y)
						}
					}
					got := possibleAgainst(f.Int(typ, uint64(y)), f.Int(typ, uint64(z)), seen)
					if got&want != want || y != z && got != want || order.OfInts(y, z).Swapped() != order.OfInts(z, y) {
						t.Fatalf("i%d: %05b against %d leaves %05b against %d, want %05b", width, seen, z, got, y, want)
					}
				}
			}
		}
	}
}
