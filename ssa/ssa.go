// Package ssa puts any intermediate representation into static single
// assignment form, analyses it there, and takes it out again.
//
// The package never sees instructions. A client numbers its variables from
// zero, picks a type for its values, and implements [IR]: it says which
// variables a block reads and writes, makes the phis that it is asked for, and
// rewrites one block at a time. Phis are pruned: one is placed only where
// different assignments meet and the variable is still to be read.
//
// After blocks have been cloned or edges moved, [Repair] puts one value back into
// SSA form without looking at the rest of the function. A [Live] keeps the phis and
// the reaching definitions of many variables current while the graph is edited.
//
// A function in SSA form shows itself as [Code], by three methods. Then:
//
//   - [Verify] checks the form;
//   - [Propagate] finds constants or ranges, and the edges that cannot run;
//   - [RemoveArcs], [MakePreheader] and [MakeReducible] edit the graph and mend the phis;
//   - [Liveness] says whether a value is live, and [FindLiveSets] which are;
//   - [Destruct] gives the values variables, and turns the phis into copies.
package ssa

import (
	"fmt"

	"github.com/idom-go/idom/cfg"
)

// A Var is the number of one of the client's variables.
type Var int32

// An Access is a read or a write of a variable.
type Access struct {
	Var   Var
	Write bool
}

// Phis makes the values that the client's program does not have yet.
type Phis[Value any] interface {
	// NewPhi adds a phi for v, with no inputs yet, at the start of b.
	NewPhi(b cfg.Block, v Var) Value

	// SetPhiInputs completes a phi of block b. There is one input for each
	// edge, in the order of the graph's Preds(b). The slice is valid during
	// the call only.
	SetPhiInputs(b cfg.Block, phi Value, inputs []Value)

	// Undefined returns the value of v where nothing has been written to it.
	Undefined(v Var) Value
}

// An IR is a function of the client's, as [Build] sees it. Its methods must
// not edit the graph.
type IR[Value any] interface {
	Phis[Value]

	// AppendAccesses appends the reads and writes in b, in execution order.
	AppendAccesses(dst []Access, b cfg.Block) []Access

	// Rename goes through b in execution order. It replaces each read by
	// scope.Get, and gives the value of each write to scope.Set. A block is
	// renamed after its dominators.
	Rename(b cfg.Block, scope *Scope[Value])
}

// A Scope knows the value of each variable at one point of the program.
type Scope[Value any] struct {
	phis    Phis[Value]
	current []binding[Value]
	undo    []shadowed[Value] // one log serves the whole tree, in place of a table for each block
}

type binding[Value any] struct {
	value   Value
	defined bool
}

type shadowed[Value any] struct {
	v   Var
	old binding[Value]
}

func (s *Scope[Value]) mustHave(v Var) {
	if uint(v) >= uint(len(s.current)) {
		panic(fmt.Sprintf("ssa: variable %d is out of range: Build was told of %d variables", v, len(s.current)))
	}
}

// Get returns the value of v.
func (s *Scope[Value]) Get(v Var) Value {
	s.mustHave(v)
	if b := &s.current[v]; b.defined {
		return b.value
	}
	return s.phis.Undefined(v)
}

// Set gives v a value from here on.
func (s *Scope[Value]) Set(v Var, value Value) {
	s.mustHave(v)
	s.undo = append(s.undo, shadowed[Value]{v, s.current[v]})
	s.current[v] = binding[Value]{value, true}
}

// rewind undoes every Set but the first mark.
func (s *Scope[Value]) rewind(mark int) {
	for i := len(s.undo) - 1; i >= mark; i-- {
		s.current[s.undo[i].v] = s.undo[i].old
	}
	s.undo = s.undo[:mark]
}
