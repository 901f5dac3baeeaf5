package pass

import (
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

func TestImplicationAgainstEveryValue(t *testing.T) {
	f := emptyFunc(t)
	for width := 1; width <= 4; width++ {
		typ, low := llvm.IntType(width), int64(-1)<<(width-1)
		for y := low; y < -low; y++ {
			for z := low; z < -low; z++ {
				for seen := range anyOutcome + 1 {
					var want outcomes
					for x := low; x < -low; x++ {
						if compareInts(x, z)&seen != 0 {
							want |= compareInts(x, y)
						}
					}
					got := possibleAgainst(f.Int(typ, uint64(y)), f.Int(typ, uint64(z)), seen)
					if got&want != want || y != z && got != want || compareInts(y, z).swapped() != compareInts(z, y) {
						t.Fatalf("i%d: %05b against %d leaves %05b against %d, want %05b", width, seen, z, got, y, want)
					}
				}
			}
		}
	}
}
