package gossa

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/idom-go/idom/cfg"
)

// statementBefore returns the last simple statement on the way to the end of a reachable block,
// or nil if ways join after it.
func (f *sourceFlow) statementBefore(b cfg.Block) ast.Node {
	followsAJump := func(p cfg.Block) bool { return p != f.graph.Entry() && len(f.graph.Preds(p)) == 0 }
	for f.lastStatement[b] == nil {
		preds := slices.DeleteFunc(slices.Clone(f.graph.Preds(b)), followsAJump)
		if len(preds) != 1 {
			return nil
		}
		b = preds[0]
	}
	return f.lastStatement[b]
}

// bareVariable returns v for the conditions v, !v, v == nil and v != nil, and otherwise nil.
func (s *scope) bareVariable(cond ast.Expr) types.Object {
	switch e := ast.Unparen(cond).(type) {
	case *ast.Ident:
		return s.info.Uses[e]
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			return s.bareVariable(e.X)
		}
	case *ast.BinaryExpr:
		if s.info.Types[e.Y].IsNil() {
			return s.bareVariable(e.X)
		}
	}
	return nil
}

func (s *scope) assigns(assignment *ast.AssignStmt, variable types.Object) bool {
	return variable != nil && slices.ContainsFunc(assignment.Lhs, func(target ast.Expr) bool {
		name, isName := target.(*ast.Ident)
		return isName && (name.Pos() == variable.Pos() || s.info.Uses[name] == variable)
	})
}
