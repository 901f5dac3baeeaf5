package llvm_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

const changing = `
declare i32 @g(i32)
define i32 @f(i32 %x, i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i32 [ %x, %entry ], [ %next, %loop ]
  %next = add nsw i32 %i, %i
  br i1 %c, label %loop, label %done
done:
  ret i32 %next
}`

// randomValueEdit changes operands and flags, with no heed to dominance.
func randomValueEdit(f *llvm.Func, r *rand.Rand) {
	all, x := slices.Collect(f.Instrs()), f.Params()[0]
	number := func() *llvm.Value {
		if v := all[r.IntN(len(all))]; v.Type() == x.Type() {
			return v
		}
		return x
	}
	v, g := all[r.IntN(len(all))], f.Module().Lookup("g")
	switch op, edit := v.Op(), r.IntN(8); {
	case edit == 0:
		llvm.AtEnd(v.Block()).Binary(llvm.Add, number(), number())
	case edit == 1:
		llvm.AtEnd(v.Block()).CallWith(g.CallSite(number()))
	case edit == 2 && v.Type() == x.Type():
		v.ReplaceAllUses(number())
	case edit == 3 && v.Type() == x.Type():
		v.Erase()
	case edit == 4 && op == llvm.Add:
		v.SetOperand(r.IntN(2), number())
	case op == llvm.Add && edit == 5:
		v.DropFlags(llvm.Droppable)
	case op == llvm.Add:
		v.AddFlags(llvm.NUW)
	case op == llvm.Call:
		site := g.CallSite(number())
		site.Flags = choose(edit%2 == 0, llvm.Tail, 0)
		v.SetCallSite(site)
	case op == llvm.Phi && v.NumOperands() > 0:
		v.RemoveIncoming(r.IntN(v.NumOperands()))
	case op == llvm.Switch && v.NumCases() > 0:
		v.Block().Terminator().RemoveCasesTo(v.Block().Succ(1))
	}
}

// operandsOf names what OperandChanged is about.
func operandsOf(v *llvm.Value) (text string) {
	for i := range v.NumOperands() {
		text += fmt.Sprintf("%p ", v.Operand(i))
		if v.Op() == llvm.Phi {
			_, pred := v.Incoming(i)
			text += fmt.Sprintf("from %p ", pred)
		}
	}
	if v.Op() == llvm.Switch {
		text += fmt.Sprint(v.NumCases(), " cases")
	}
	return text
}

func TestFollowerHearsOfOperandsAndFlags(t *testing.T) {
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 2))
		f := load(t, changing).Func
		tree := f.Dom()
		operands, flags := map[*llvm.Value]string{}, map[*llvm.Value]llvm.Flags{}
		for v := range f.Instrs() {
			operands[v], flags[v] = operandsOf(v), v.Flags()
		}
		f.Follow(func(e llvm.Event) {
			v := e.Instr
			if _, known := operands[v]; known == (e.Kind == llvm.Inserted) {
				t.Fatalf("seed %d: event %d of a %s is out of turn", seed, e.Kind, v.Op())
			}
			for b := range f.Blocks() {
				if b.NumSuccs() != len(tree.Graph().Succs(b.ID())) {
					t.Fatalf("seed %d: a follower sees a graph that is out of date", seed)
				}
			}
			if e.Kind == llvm.Inserted || e.Kind == llvm.OperandChanged {
				operands[v] = operandsOf(v)
			}
			if e.Kind == llvm.Inserted || e.Kind == llvm.FlagsChanged {
				flags[v] = v.Flags()
			}
		})
		edits := []func(*llvm.Func, *rand.Rand){randomEdit, randomInstrEdit, randomValueEdit, randomValueEdit}
		for step := range 300 {
			for _, edit := range []func(){func() { edits[step%len(edits)](f, r) }, func() { mendPhis(f) }} {
				edit()
				for v := range f.Instrs() {
					if operands[v] != operandsOf(v) || flags[v] != v.Flags() {
						t.Fatalf("seed %d, step %d: nobody heard that '%s' has changed", seed, step, v.Text())
					}
				}
			}
		}
	}
}
