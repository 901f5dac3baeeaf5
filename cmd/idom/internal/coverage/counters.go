package coverage

import (
	"bytes"
	"go/ast"
	"go/scanner"
	"go/token"
)

// This file knows where Go's cover tool puts its counters. A profile has
// only their extents, so it fits the source if the same ones are found here.

// A run is a row of statements that share a counter.
type run struct {
	statements []ast.Stmt
	counter    *counter // nil if the run has no text, as for a label alone
}

type counter struct {
	extent
	ran    bool
	weight int // its statements, unless another counter has the same block
}

// runsOf cuts a list of statements, which starts at open, into runs. If closing is
// valid it is the end of the list's brace, up to which a run that nothing cuts extends.
func (b *builder) runsOf(list []ast.Stmt, open, closing token.Pos) (runs []run) {
	if len(list) == 0 && closing.IsValid() {
		return []run{{counter: b.newCounter(open+1, closing, 0)}}
	}
	if len(list) == 0 {
		return []run{{counter: b.newCounter(open, open, 0)}}
	}
	list = withLabelsApart(list)
	first := 0
	for i, s := range list {
		end, cuts := endOf(s)
		if !cuts && i+1 < len(list) {
			continue
		}
		if first > 0 {
			open = list[first].Pos()
		} else if !cuts && closing.IsValid() {
			end = closing
		}
		r := run{statements: list[first : i+1]}
		if open != end {
			r.counter = b.newCounter(open, end, len(r.statements))
		}
		runs = append(runs, r)
		first = i + 1
	}
	return runs
}

// withLabelsApart makes a label a statement of its own, with a nil Stmt, so that a counter can follow it.
// One that a break or a continue may name has to stay where it is.
func withLabelsApart(list []ast.Stmt) (apart []ast.Stmt) {
	for _, s := range list {
		for {
			labelled, ok := s.(*ast.LabeledStmt)
			if !ok || isBreakable(labelled.Stmt) {
				break
			}
			apart = append(apart, &ast.LabeledStmt{Label: labelled.Label})
			s = labelled.Stmt
		}
		apart = append(apart, s)
	}
	return apart
}

func isBreakable(s ast.Stmt) bool {
	switch s.(type) {
	case *ast.ForStmt, *ast.RangeStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
		return true
	}
	return false
}

// endOf returns where a run ends if s is its last statement, and whether s has to be the last.
func endOf(s ast.Stmt) (end token.Pos, cuts bool) {
	switch s := s.(type) {
	case *ast.LabeledStmt:
		if s.Stmt == nil {
			return s.Pos(), true
		}
		return endOf(s.Stmt)
	case *ast.BlockStmt:
		return s.Lbrace, true
	case *ast.IfStmt:
		return firstBrace(s.Body, s.Init, s.Cond), true
	case *ast.ForStmt:
		return firstBrace(s.Body, s.Init, s.Cond, s.Post), true
	case *ast.RangeStmt:
		return firstBrace(s.Body, s.X), true
	case *ast.SwitchStmt:
		return firstBrace(s.Body, s.Init, s.Tag), true
	case *ast.TypeSwitchStmt:
		return firstBrace(s.Body, s.Init), true
	case *ast.SelectStmt:
		return s.Body.Lbrace, true
	case *ast.BranchStmt:
		return s.End(), true
	}
	if literals := literalsIn(s); len(literals) > 0 {
		return literals[0].Body.Lbrace, true
	}
	return s.End(), panicOf(s) != nil
}

// firstBrace returns the start of the first function body in a statement's head, or else that of its own.
func firstBrace(body *ast.BlockStmt, head ...ast.Node) token.Pos {
	if literals := literalsIn(head...); len(literals) > 0 {
		return literals[0].Body.Lbrace
	}
	return body.Lbrace
}

// literalsIn returns the outermost function literals of some nodes, which may be nil.
func literalsIn(nodes ...ast.Node) (literals []*ast.FuncLit) {
	for _, root := range nodes {
		if root == nil {
			continue
		}
		ast.Inspect(root, func(n ast.Node) bool {
			literal, ok := n.(*ast.FuncLit)
			if ok {
				literals = append(literals, literal)
			}
			return !ok
		})
	}
	return literals
}

// callOf returns the call that is all of a statement, or nil.
func callOf(s ast.Stmt) (call *ast.CallExpr) {
	if s, ok := s.(*ast.ExprStmt); ok {
		call, _ = s.X.(*ast.CallExpr)
	}
	return call
}

// panicOf returns the name in a statement that reads panic(x), whatever it means there, or nil.
func panicOf(s ast.Stmt) *ast.Ident {
	if call := callOf(s); call != nil && len(call.Args) == 1 {
		if name, ok := call.Fun.(*ast.Ident); ok && name.Name == "panic" {
			return name
		}
	}
	return nil
}

// afterElse returns the end of the keyword, which the syntax tree does not keep. Comments may stand around it.
func (b *builder) afterElse(s *ast.IfStmt) token.Pos {
	file := b.fset.File(s.If)
	from, to := file.Offset(s.Body.End()), file.Offset(s.Else.Pos())
	between := b.text[min(from, len(b.text)):min(to, len(b.text))]
	if !bytes.Contains(between, []byte("/")) {
		return s.Body.End() + token.Pos(bytes.Index(between, []byte("else"))+len("else"))
	}
	var words scanner.Scanner
	scratch := token.NewFileSet().AddFile("", -1, len(between))
	words.Init(scratch, between, nil, 0)
	pos, _, _ := words.Scan()
	return s.Body.End() + token.Pos(scratch.Offset(pos)+len("else"))
}

// A span is the text of a counter, as //line directives have it, without offsets.
type span struct{ start, end token.Position }

// newCounter adds a counter to the current function. Directives can give
// two counters of a package one span; the later then ends at the next free column.
func (b *builder) newCounter(start, end token.Pos, statements int) *counter {
	wanted := span{b.fset.Position(start), b.fset.Position(end)}
	wanted.start.Offset, wanted.end.Offset = 0, 0
	free := wanted
	for b.nextColumn[free] != 0 {
		free.end.Column = b.nextColumn[free]
	}
	b.nextColumn[free] = free.end.Column + 1
	b.nextColumn[wanted] = free.end.Column + 1
	c := &counter{extent: extent{free.start.Line, free.start.Column, free.end.Line, free.end.Column, statements}}
	b.graph.counters = append(b.graph.counters, c)
	return c
}
