package ssa_test

import (
	"fmt"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/test/toyir"
	"github.com/idom-go/idom/ssa"
)

func TestMalformedCodeIsNamed(t *testing.T) {
	phi, input := &toyir.Instr{Op: toyir.Phi}, &toyir.Instr{Op: toyir.Input}
	use := &toyir.Instr{Op: toyir.Print, Args: []*toyir.Instr{input}}
	for _, c := range []struct {
		left, right []*toyir.Instr
		want        string
	}{
		{[]*toyir.Instr{input, use}, nil, "<nil>"},
		{[]*toyir.Instr{phi}, nil, "ssa: a phi of block 1 has 0 inputs, but 1 edges lead there"},
		{[]*toyir.Instr{input, phi}, nil, "ssa: block 1 has a phi after another instruction"},
		{[]*toyir.Instr{input, input}, nil, fmt.Sprintf("ssa: block 1 lists the instruction %v, which has been listed before", input)},
		{[]*toyir.Instr{use}, nil, "ssa: operand 0 of instruction 0 of block 1 is in no block that can run"},
		{[]*toyir.Instr{use, input}, nil, "ssa: operand 0 of instruction 0 of block 1 is made in block 1, and does not dominate this use"},
		{[]*toyir.Instr{use}, []*toyir.Instr{input}, "ssa: operand 0 of instruction 0 of block 1 is made in block 2, and does not dominate this use"},
	} {
		g := cfg.New(3, 0, cfg.Edge{From: 0, To: 1}, cfg.Edge{From: 0, To: 2})
		f := &toyir.Func{Graph: g, Code: [][]*toyir.Instr{nil, c.left, c.right}}
		if got := fmt.Sprint(ssa.Verify(dom.New(g), f, func(*toyir.Instr) bool { return false })); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
