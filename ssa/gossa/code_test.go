package gossa_test

import (
	"go/constant"
	"go/token"
	"testing"

	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/flow"
	idomssa "github.com/idom-go/idom/ssa"
	"github.com/idom-go/idom/ssa/gossa"
)

// A fact is the set of truth values that a boolean may have.
func TestPropagateFindsDeadGoCode(t *testing.T) {
	const isFalse, isTrue, either = 1, 2, 3
	fn := build(`package p
func dead(); func live()
func f(more func() bool) {
	on := false
	for more() {
		if on { dead(); on = !on }
		live()
	}
}`).Func("f")
	f := gossa.New(fn, nil)
	facts := idomssa.Propagate(f.DomTree(), f.Code(), idomssa.Rules[ssa.Node, int]{
		Lattice: flow.Lattice[int]{Join: func(a, b int) int { return a | b }, Equal: func(a, b int) bool { return a == b }},
		Evaluate: func(v ssa.Node, operands []int) int {
			switch v := v.(type) {
			case *ssa.Const:
				return map[bool]int{false: isFalse, true: isTrue}[constant.BoolVal(v.Value)]
			case *ssa.UnOp:
				if v.Op == token.NOT {
					return operands[0]<<1&isTrue | operands[0]>>1
				}
			}
			return either
		},
		Takes: func(a cfg.Arc, operands []int) bool {
			return operands[0]&map[bool]int{false: isFalse, true: isTrue}[f.Edge(a).Outcome] != 0
		},
	})
	for name, want := range map[string]bool{"dead": false, "live": true} {
		if got := facts.CanRun(f.ID(calls(fn, name)[0].Block())); got != want {
			t.Errorf("the call of %s can run: %v, want %v", name, got, want)
		}
	}
}

func TestEdgesAndPathsMayBeLiterals(t *testing.T) {
	fn := withBody("if c {\na()\n}")
	f, call := gossa.New(fn, nil), calls(fn, "a")[0]
	into, out := f.EdgesInto(call.Block()), f.EdgesOut(fn.Blocks[0])
	if len(into) != 1 || len(out) != 2 || into[0] != out[0] {
		t.Fatalf("got the edges %v and %v", into, out)
	}
	own := gossa.Edge{From: into[0].From, To: into[0].To, Cond: into[0].Cond, Outcome: true}
	for path, want := range map[*gossa.Path]string{nil: "no path", {Edges: []gossa.Edge{own}, To: call}: "c: true (line 1), here (line 2)"} {
		if got := path.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
