package gossa

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Pos returns a position for any instruction, though go/ssa gives many none. An If has that of its
// test, and an implicit return that of the closing brace. Another takes that of the next instruction in
// its block that has one, or else of the last before it. Only a function with no source has NoPos.
//
// go/ssa does not record where a bare variable, a constant or a range is tested. Those are matched
// with the source by name and order, which on rare occasions picks another test of the function.
func (f *Func) Pos(instr ssa.Instruction) token.Pos {
	index, _ := f.place(instr)
	if instr.Pos().IsValid() {
		return instr.Pos()
	}
	s, b := f.source(), instr.Block()
	for _, next := range b.Instrs[index:] {
		if pos := s.posOf(next); pos.IsValid() {
			return pos
		}
	}
	if pos := s.lastPos(b); pos.IsValid() {
		return pos
	}
	return f.fn.Pos()
}

// LoopPos returns the position of a loop of f: that of its for statement, or of the label that a goto
// leads back to. Of an irreducible loop it takes the first header.
func (f *Func) LoopPos(l Loop[*ssa.BasicBlock]) token.Pos {
	s := f.source()
	header := f.beyondSplits(l.loop.Headers()[0], f.graph.Succs)
	if header == nil {
		return token.NoPos
	}
	if label := s.labels[header.Comment]; label != nil {
		return label.Pos()
	}
	// It is the smallest statement around all the loop's code.
	var positions []token.Pos
	for _, b := range l.loop.Blocks() {
		for _, instr := range f.running(b) {
			if pos := s.posOf(instr); pos.IsValid() {
				positions = append(positions, pos)
			}
		}
	}
	if len(positions) > 0 {
		first, last := slices.Min(positions), slices.Max(positions)
		for _, statement := range slices.Backward(s.loops) {
			if holds(statement, first) && holds(statement, last) {
				return statement.Pos()
			}
		}
		return first
	}
	before := s.lastPos(header) // an empty loop is the next after that
	if i := slices.IndexFunc(s.loops, func(statement ast.Stmt) bool { return statement.Pos() > before }); i >= 0 {
		return s.loops[i].Pos()
	}
	return f.fn.Pos()
}

func holds(n ast.Node, pos token.Pos) bool { return n.Pos() <= pos && pos < n.End() }

// posOf returns the place where an instruction runs, if that is known.
func (s *source) posOf(instr ssa.Instruction) token.Pos {
	switch instr.(type) {
	case *ssa.Phi, *ssa.Alloc: // these have that of a declaration
		return token.NoPos
	case *ssa.If:
		if t := s.tested[instr.Block().Index]; t != nil {
			return t.node.Pos()
		}
	case *ssa.Return:
		if !instr.Pos().IsValid() && s.body != nil {
			return s.body.Rbrace
		}
	}
	return instr.Pos()
}

// lastPos returns the last position that is known in b, or else in the nearest dominator that has one.
func (s *source) lastPos(b *ssa.BasicBlock) token.Pos {
	for ; b != nil; b = b.Idom() {
		for _, instr := range slices.Backward(b.Instrs) {
			if pos := s.posOf(instr); pos.IsValid() {
				return pos
			}
		}
	}
	return token.NoPos
}
