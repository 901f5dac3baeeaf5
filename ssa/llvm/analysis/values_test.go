package analysis_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
)

func Example() {
	m, _ := llvm.Parse("sum.ll", []byte(`
define void @clear(ptr %a, i32 %n, i32 %stride) {
entry:
  %any = icmp sgt i32 %n, 0
  br i1 %any, label %loop, label %done
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %at = mul nsw i32 %i, %stride
  %p = getelementptr i32, ptr %a, i32 %at
  store i32 0, ptr %p
  %next = add nsw i32 %i, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}`))
	f := m.Funcs()[0]
	values, l, header := analysis.Of(f), f.Loops().Outermost()[0], f.Entry().Succ(0)
	i := header.First()
	address, _ := values.Recurrence(l, i.Next().Next())
	count, _ := values.TripCount(l)
	r := values.RangeAt(i, header)
	fmt.Println("address:", address.Start, "by", address.Step)
	fmt.Println("back edges:", count.Backedges)
	fmt.Println("counter:", r.Least, "to", r.Most)
	// Output:
	// address: %a by 4*sext(%stride)
	// back edges: %n + -1
	// counter: 0 to 2147483646
}

func TestSumsFollowEdits(t *testing.T) {
	for seed := range 200 {
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		m, _ := llvm.Parse("f.ll", []byte("define void @f(i8 %x, i8 %y) { ret void }"))
		f := m.Funcs()[0]
		values, all := analysis.Of(f), slices.Clone(f.Params())
		before := func(i int) *llvm.Value {
			if rng.IntN(4) == 0 {
				return f.Int(all[0].Type(), rng.Uint64N(4))
			}
			return all[rng.IntN(i)]
		}
		for range 40 {
			switch i := rng.IntN(len(all)); {
			case i < 2 || rng.IntN(3) == 0:
				op := []llvm.Op{llvm.Add, llvm.Sub, llvm.Mul, llvm.Shl}[rng.IntN(4)]
				all = append(all, llvm.AtEnd(f.Entry()).Binary(op, before(len(all)), before(len(all))))
			case rng.IntN(4) == 0:
				all[i].ReplaceAllUses(before(i))
				all[i].Erase()
				all = slices.Delete(all, i, i+1)
			case rng.IntN(2) == 0:
				all[i].SetOperand(rng.IntN(2), before(i))
			case all[i].Flags() == 0:
				all[i].AddFlags(llvm.NSW)
			default:
				all[i].DropFlags(llvm.NSW)
			}
			if err := f.Verify(); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			wide := llvm.AtEnd(f.Entry()).Cast(llvm.SExt, all[rng.IntN(len(all))], llvm.IntType(32))
			if _, ok := values.Sum(wide); !ok {
				t.Fatal("an integer has no sum")
			}
		}
	}
}
