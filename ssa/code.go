package ssa

import "github.com/idom-go/idom/cfg"

// Code is a function of the client's that is in SSA form. Its methods must not edit the graph.
//
// An instruction stands for the value that it makes, if it makes one. An operand that no
// block lists, such as a constant or a global, is an outside value: it is available everywhere, is
// never live, and needs no variable. So list the parameters, first in the entry block.
// Any other value must dominate its uses, as [Build] leaves it.
type Code[Value comparable] interface {
	// AppendInstrs appends the instructions of b in execution order, which begins with the
	// phis. If b chooses between successors, the last is the branch that does so.
	AppendInstrs(dst []Value, b cfg.Block) []Value

	// AppendOperands appends the values that an instruction reads. A phi has one for each
	// edge into its block, in the order of the graph's Preds.
	AppendOperands(dst []Value, instr Value) []Value

	// IsPhi reports whether an instruction is a phi.
	IsPhi(instr Value) bool
}
