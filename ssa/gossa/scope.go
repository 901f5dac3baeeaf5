package gossa

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"
)

// A scope is some code, with what its names mean.
type scope struct {
	info     *types.Info
	root     ast.Node
	literals map[token.Pos]*ast.FuncLit // by the declaration of the variable; found on first use
}

// builtinOf returns the name of the built-in function that is called, or "".
func (s *scope) builtinOf(call *ast.CallExpr) string {
	if builtin, ok := typeutil.Callee(s.info, call).(*types.Builtin); ok {
		return builtin.Name()
	}
	return ""
}

func (s *scope) calleeOf(call *ast.CallExpr) callee {
	literal, _ := ast.Unparen(call.Fun).(*ast.FuncLit)
	switch object := typeutil.Callee(s.info, call).(type) {
	case *types.Func:
		return callee{fn: object.Origin()}
	case *types.Var:
		literal = s.literalIn(object)
	}
	if literal == nil {
		return callee{}
	}
	return callee{literal: literal, around: s}
}

// literalIn returns the literal with which a local variable is declared, if nothing can give it another value.
func (s *scope) literalIn(v *types.Var) *ast.FuncLit {
	if v.Kind() != types.LocalVar {
		return nil
	}
	if s.literals == nil {
		s.findLiterals()
	}
	return s.literals[v.Pos()]
}

func (s *scope) findLiterals() {
	s.literals = map[token.Pos]*ast.FuncLit{}
	called := map[ast.Expr]bool{}
	for n := range ast.Preorder(s.root) {
		switch n := n.(type) {
		case *ast.AssignStmt:
			for i, value := range n.Rhs {
				s.literals[n.Lhs[i].Pos()], _ = value.(*ast.FuncLit)
			}
		case *ast.ValueSpec:
			for i, value := range n.Values {
				s.literals[n.Names[i].Pos()], _ = value.(*ast.FuncLit)
			}
		case *ast.CallExpr:
			called[n.Fun] = true
		case *ast.Ident:
			if object := s.info.Uses[n]; object != nil && !called[n] { // it may be assigned, or have its address taken
				delete(s.literals, object.Pos())
			}
		}
	}
}
