package gossa

import (
	"go/ast"
	"go/token"
	"strings"

	"github.com/idom-go/idom/cfg"
)

// A clause is a case of a switch or a select, with the block that it starts. It has no tests if it is the default.
type clause struct {
	start, colon token.Pos
	tests        []ast.Node
	body         []ast.Stmt
	block        cfg.Block
}

func (f *sourceFlow) clausesOf(body *ast.BlockStmt) (clauses []clause) {
	for _, s := range body.List {
		c := clause{start: s.Pos(), block: f.graph.AddBlock()}
		switch s := s.(type) {
		case *ast.CaseClause:
			c.colon, c.body = s.Colon, s.Body
			for _, e := range s.List {
				c.tests = append(c.tests, e)
			}
		case *ast.CommClause:
			c.colon, c.body = s.Colon, s.Body
			if s.Comm != nil {
				c.tests = append(c.tests, s.Comm)
				f.lastStatement[c.block] = s.Comm
			}
		}
		clauses = append(clauses, c)
	}
	return clauses
}

// choice adds a switch or a select. The line of a case runs when the case is chosen, as for coverage.
func (f *sourceFlow) choice(s ast.Stmt, name *label) {
	done := f.graph.AddBlock()
	f.mark(s.Pos())
	var clauses []clause
	switch s := s.(type) {
	case *ast.SwitchStmt:
		f.evaluate(s.Init)
		clauses = f.clausesOf(s.Body)
		if s.Tag == nil {
			f.testInTurn(clauses, done)
			break
		}
		f.evaluate(s.Tag)
		f.choose(decision{node: s, text: "switch " + f.text(s.Tag)}, clauses, done)
	case *ast.TypeSwitchStmt:
		f.evaluate(s.Init)
		f.evaluate(s.Assign)
		clauses = f.clausesOf(s.Body)
		f.choose(decision{node: s, text: "switch " + f.text(s.Assign)}, clauses, done)
	case *ast.SelectStmt:
		clauses = f.clausesOf(s.Body)
		f.choose(decision{node: s, text: "select"}, clauses, cfg.None)
	}
	f.around.breakTo = done
	name.jumps = f.around
	for i, c := range clauses {
		f.current = c.block
		if !f.seeksLiteral {
			f.markRange(c.start, c.colon)
		}
		if i+1 < len(clauses) {
			f.around.fallTo = clauses[i+1].block
		}
		f.statements(c.body)
		f.graph.AddEdge(f.current, done)
	}
	f.current = done
}

// choose ends the current block with an edge to each clause, and to otherwise unless there is a default.
func (f *sourceFlow) choose(d decision, clauses []clause, otherwise cfg.Block) {
	if f.seeksLiteral {
		for _, c := range clauses {
			f.markRange(c.start, c.colon)
		}
	}
	for _, c := range clauses {
		var texts []string
		for _, test := range c.tests {
			texts = append(texts, f.text(test))
		}
		outcome := "case " + strings.Join(texts, ", ")
		if len(texts) == 0 {
			outcome, otherwise = "default", cfg.None
		}
		d.outcomes = append(d.outcomes, outcome)
		f.graph.AddEdge(f.current, c.block)
	}
	if otherwise != cfg.None {
		d.outcomes = append(d.outcomes, "no case")
		f.graph.AddEdge(f.current, otherwise)
	}
	f.decisions[f.current] = d
}

// testInTurn adds the tests of a switch without a tag, which is a row of ifs.
func (f *sourceFlow) testInTurn(clauses []clause, otherwise cfg.Block) {
	before := len(f.targets)
	for _, c := range clauses {
		if len(c.tests) == 0 {
			otherwise = c.block
		}
		for _, test := range c.tests {
			next := f.graph.AddBlock()
			f.test(test.(ast.Expr), c.block, next)
			f.current = next
		}
	}
	f.graph.AddEdge(f.current, otherwise)
	if !f.seeksLiteral {
		f.targets = f.targets[:before]
	}
}
