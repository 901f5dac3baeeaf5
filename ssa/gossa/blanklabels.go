package gossa

import (
	"go/ast"
	"slices"

	gocfg "golang.org/x/tools/go/cfg"
)

// withoutBlankLabels returns the graph that body would have without its "_:"
// labels. Go allows any number of them, but go/cfg takes them all for one label,
// and so joins places that have nothing to do with each other.
func withoutBlankLabels(graph *gocfg.CFG, body *ast.BlockStmt) *gocfg.CFG {
	if !slices.ContainsFunc(labelsOf(graph.Blocks), isBlank) {
		return graph
	}
	// An unreachable block follows each call that is known never to return.
	neverReturns := map[ast.Expr]bool{}
	for _, b := range graph.Blocks {
		if stmt, ok := b.Stmt.(*ast.ExprStmt); ok && b.Kind == gocfg.KindUnreachable {
			neverReturns[stmt.X] = true
		}
	}
	return gocfg.New(unlabelBlock(body), func(call *ast.CallExpr) bool { return !neverReturns[call] })
}

func isBlank(label *ast.Ident) bool { return label.Name == "_" }

// unlabel returns stmt without blank labels. It copies the statements that hold
// others, since analyzers share the syntax tree.
func unlabel(stmt ast.Stmt) ast.Stmt {
	switch s := stmt.(type) {
	case *ast.LabeledStmt:
		if isBlank(s.Label) {
			return unlabel(s.Stmt)
		}
		return edited(s, func(s *ast.LabeledStmt) { s.Stmt = unlabel(s.Stmt) })
	case *ast.BlockStmt:
		return unlabelBlock(s)
	case *ast.IfStmt:
		return edited(s, func(s *ast.IfStmt) { s.Body, s.Else = unlabelBlock(s.Body), unlabel(s.Else) })
	case *ast.ForStmt:
		return edited(s, func(s *ast.ForStmt) { s.Body = unlabelBlock(s.Body) })
	case *ast.RangeStmt:
		return edited(s, func(s *ast.RangeStmt) { s.Body = unlabelBlock(s.Body) })
	case *ast.SwitchStmt:
		return edited(s, func(s *ast.SwitchStmt) { s.Body = unlabelBlock(s.Body) })
	case *ast.TypeSwitchStmt:
		return edited(s, func(s *ast.TypeSwitchStmt) { s.Body = unlabelBlock(s.Body) })
	case *ast.SelectStmt:
		return edited(s, func(s *ast.SelectStmt) { s.Body = unlabelBlock(s.Body) })
	case *ast.CaseClause:
		return edited(s, func(s *ast.CaseClause) { s.Body = unlabelAll(s.Body) })
	case *ast.CommClause:
		return edited(s, func(s *ast.CommClause) { s.Body = unlabelAll(s.Body) })
	}
	return stmt
}

func unlabelBlock(block *ast.BlockStmt) *ast.BlockStmt {
	return edited(block, func(b *ast.BlockStmt) { b.List = unlabelAll(b.List) })
}

func unlabelAll(stmts []ast.Stmt) (unlabelled []ast.Stmt) {
	for _, stmt := range stmts {
		unlabelled = append(unlabelled, unlabel(stmt))
	}
	return unlabelled
}

// edited applies edit to a shallow copy of node.
func edited[T any](node *T, edit func(*T)) *T {
	clone := *node
	edit(&clone)
	return &clone
}
