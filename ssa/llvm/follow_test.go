package llvm_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/ssa/llvm"
)

func TestPrecedes(t *testing.T) {
	for name, place := range map[string]func(r *rand.Rand, made []*llvm.Value) *llvm.Value{
		"anywhere":          func(r *rand.Rand, made []*llvm.Value) *llvm.Value { return made[r.IntN(len(made))] },
		"before one":        func(_ *rand.Rand, made []*llvm.Value) *llvm.Value { return made[0] },
		"before the newest": func(_ *rand.Rand, made []*llvm.Value) *llvm.Value { return made[len(made)-1] },
		"near the newest":   func(r *rand.Rand, made []*llvm.Value) *llvm.Value { return made[max(0, len(made)-1-r.IntN(3))] },
	} {
		x, r := load(t, "define void @f(i1 %c) {\n%a = freeze i1 %c\nret void\n}"), rand.New(rand.NewPCG(1, 2))
		made := []*llvm.Value{x.Entry().Terminator()}
		for step := range 20_000 {
			made = append(made, llvm.Before(place(r, made)).Freeze(x.values["c"]))
			if step%10 == 0 {
				made[1+r.IntN(step+1)].MoveBefore(place(r, made))
			}
			for v := x.Entry().First(); step%997 == 0 && v.Next() != nil; v = v.Next() {
				if !v.Precedes(v.Next()) || v.Next().Precedes(v) || v.Precedes(v) {
					t.Fatalf("%s: the order is wrong after step %d", name, step)
				}
			}
		}
	}
}

// randomInstrEdit is the counterpart of randomEdit for instructions, variables and copies.
func randomInstrEdit(f *llvm.Func, r *rand.Rand) {
	blocks := slices.Collect(f.Blocks())
	b, other, x := blocks[r.IntN(len(blocks))], blocks[r.IntN(len(blocks))], f.Params()[0]
	switch v, edit := b.FirstNonPhi(), r.IntN(6); {
	case edit == 0:
		llvm.AtEnd(b).Freeze(x)
	case edit == 1 && v.Op() == llvm.Freeze:
		v.Erase()
	case edit == 2 && v.Op() == llvm.Freeze:
		v.MoveBefore(other.Terminator())
	case edit == 3:
		variable := f.NewVariable(x.Type(), "v")
		llvm.AtEnd(b).Assign(variable, x)
		llvm.AtEnd(other).Read(variable)
		f.ResolveVariables()
		for v := range f.Instrs() { // later edits of the graph pay no heed to dominance
			if v.Op() == llvm.Phi {
				v.ReplaceAllUses(x)
			}
		}
	case edit == 4 && b != f.Entry():
		llvm.NewCopier(f, f).Blocks([]*llvm.Block{b}, other)
	}
}

func TestFollowerMirrorsTheFunction(t *testing.T) {
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 1))
		f := load(t, body(strings.Replace(fork, "ret i32 %y", "ret i32 %x", 1))).Func
		wantWhole := func() {
			for b := range f.Blocks() {
				for v := range b.Instrs() {
					if v.Op().IsTerminator() != (v.Next() == nil) {
						t.Fatalf("seed %d: a follower sees a half-made block\n%s", seed, f)
					}
				}
			}
		}
		homes := func() map[*llvm.Value]*llvm.Block {
			homes := map[*llvm.Value]*llvm.Block{}
			for v := range f.Instrs() {
				homes[v] = v.Block()
			}
			return homes
		}
		mirror := homes()
		f.Graph().Follow(func(cfg.Edit) { wantWhole() })
		f.Follow(func(e llvm.Event) {
			wantWhole()
			if _, known := mirror[e.Instr]; known == (e.Kind == llvm.Inserted) {
				t.Fatalf("seed %d: event %d of a %s is out of turn", seed, e.Kind, e.Instr.Op())
			}
			mirror[e.Instr] = e.Instr.Block()
			if e.Kind == llvm.Erased {
				delete(mirror, e.Instr)
			}
		})
		for step := range 150 {
			choose(step%2 == 0, randomEdit, randomInstrEdit)(f, r)
			mendPhis(f)
			if err := f.Verify(); err != nil || !maps.Equal(mirror, homes()) {
				t.Fatalf("seed %d, step %d: the mirror differs, or %v\n%s", seed, step, err, f)
			}
		}
	}
}
