package memory_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/memory"
)

const editable = `declare void @g()
define void @f(i1 %c, ptr noalias %p, ptr noalias %q) {
entry:
  call void @g()
  br label %loop
loop:
  store i1 %c, ptr %p
  br i1 %c, label %loop, label %exit
exit:
  ret void
}`

// An editor makes random edits. What it inserts uses only parameters, so the
// function stays valid wherever that ends up.
type editor struct {
	*rand.Rand
	f      *llvm.Func
	callee *llvm.Symbol
}

func pick[T any](e editor, from []T) T { return from[e.IntN(len(from))] }

func (e editor) block() *llvm.Block { return pick(e, slices.Collect(e.f.Blocks())) }
func (e editor) instr() *llvm.Value { return pick(e, slices.Collect(e.f.Instrs())) }

// target returns a block that may be branched to, which the entry may not.
func (e editor) target() *llvm.Block {
	if b := e.block(); b != e.f.Entry() {
		return b
	}
	b := e.f.NewBlock(nil)
	llvm.AtEnd(b).Ret(nil)
	return b
}

func (e editor) editInstrs() {
	v, c, address := e.instr(), e.f.Params()[0], pick(e, e.f.Params()[1:])
	switch edit := e.IntN(10); {
	case edit == 0:
		llvm.Before(v).Store(c, address)
	case edit == 1:
		llvm.Before(v).Load(c.Type(), address)
	case edit == 2:
		llvm.Before(v).Load(c.Type(), address).AddFlags(llvm.Volatile)
	case edit == 3:
		llvm.Before(v).Call(e.callee)
	case v.Op().IsTerminator():
	case edit == 4:
		llvm.Before(e.instr()).Clone(v)
	case edit < 7:
		if at := e.instr(); at != v {
			v.MoveBefore(at)
		}
	default:
		v.Erase()
	}
}

func (e editor) editGraph() {
	switch b, edit := e.block(), e.IntN(40); {
	case edit < 6:
		v := e.instr()
		v.Block().SplitBefore(v)
	case edit < 16 && b.CanMergeIntoPred():
		b.MergeIntoPred()
	case edit < 16:
	case edit < 19 && b.NumSuccs() > 0:
		b.SplitEdge(e.IntN(b.NumSuccs()))
	case edit < 26 && b.NumSuccs() > 0:
		b.SetSucc(e.IntN(b.NumSuccs()), e.target())
	case edit < 34 && b.NumSuccs() > 0:
		b.SetCondBr(e.f.Params()[0], b.Succ(0), e.target())
	case edit < 37:
		b.SetBr(e.target())
	case edit == 37 && b != e.f.Entry():
		llvm.NewCopier(e.f, e.f).Blocks([]*llvm.Block{b}, b)
	case edit == 38:
		b.SetUnreachable()
	case edit == 39:
		e.f.RemoveUnreachable()
	}
}

// withEditor calls do with an editor of a new function.
func withEditor(t *testing.T, seed uint64, do func(editor)) {
	t.Helper()
	err := llvm.Transform(nil, "f.ll", []byte(editable), llvm.Options{}, func(f *llvm.Func) error {
		do(editor{rand.New(rand.NewPCG(seed, 0)), f, f.Entry().First().Callee().Symbol()})
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestSSAFollowsRandomEdits(t *testing.T) {
	var irreducible, unreachable int
	for seed := range uint64(200) {
		withEditor(t, seed, func(e editor) {
			s := memory.Of(e.f)
			for step := range 100 {
				// Edits wait for the next query, so several in a row take other paths than one.
				for range 1 + e.IntN(1+int(seed%8)) {
					pick(e, []func(){e.editInstrs, e.editGraph})()
					if e.IntN(50) == 0 {
						s.Pause()
					}
				}
				if err := s.Verify(); err != nil {
					t.Fatalf("seed %d, step %d: %v\n%s", seed, step, err, e.f)
				}
			}
			if err := e.f.Verify(); err != nil || memory.Of(e.f) != s || e.f.Stats().Others != 1 {
				t.Fatalf("seed %d: %v, after %d builds", seed, err, e.f.Stats().Others)
			}
			if !e.f.Loops().Reducible() {
				irreducible++
			}
			unreachable += e.f.RemoveUnreachable()
		})
	}
	if irreducible == 0 || unreachable == 0 {
		t.Errorf("the edits left %d irreducible functions and %d unreachable blocks", irreducible, unreachable)
	}
}

// hidesWrite reports whether some path from a load's supposed writer to the load may write what it reads.
func hidesWrite(load *llvm.Value, writer memory.State) bool {
	f := load.Block().Func()
	aliases, seen := memory.NewAliases(f), map[*llvm.Block]bool{}
	var search func(b *llvm.Block, from *llvm.Value) bool
	search = func(b *llvm.Block, from *llvm.Value) bool {
		for v := from; v != nil; v = v.Prev() {
			if v == writer.Def {
				return false
			}
			if aliases.MayWrite(v, memory.Accessed(load)) {
				return true
			}
		}
		if b == writer.Phi {
			return false
		}
		for pred := range b.Preds() {
			if !seen[pred] && f.Dom().Reachable(pred.ID()) {
				seen[pred] = true
				if search(pred, pred.Terminator()) {
					return true
				}
			}
		}
		return b == f.Entry() && writer != memory.State{}
	}
	return search(load.Block(), load.Prev())
}

func TestWriterHidesNoWrite(t *testing.T) {
	for seed := range uint64(100) {
		withEditor(t, seed, func(e editor) {
			s := memory.Of(e.f)
			for step := range 150 {
				e.editInstrs()
				e.editGraph()
				for v := range e.f.Instrs() {
					if v.Op() == llvm.Load && e.f.Dom().Reachable(v.Block().ID()) && hidesWrite(v, s.Writer(v)) {
						t.Fatalf("seed %d, step %d: wrong writer of '%s' in %s\n%s", seed, step, v.Text(), v.Block(), e.f)
					}
				}
			}
		})
	}
}
