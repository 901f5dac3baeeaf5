package coverage

import (
	"go/ast"
	"go/token"
)

// A clause is a case of a switch or a select. It has no tests if it is the default.
type clause struct {
	syntax ast.Stmt
	tests  []ast.Node
	runs   []run
	entry  *node
}

func (b *builder) clausesOf(body *ast.BlockStmt) (clauses []clause) {
	for _, s := range body.List {
		c := clause{syntax: s, entry: b.newNode()}
		switch s := s.(type) {
		case *ast.CaseClause:
			c.runs = b.runsOf(s.Body, s.Colon+1, token.NoPos)
			for _, e := range s.List {
				c.tests = append(c.tests, e)
			}
		case *ast.CommClause:
			c.runs = b.runsOf(s.Body, s.Colon+1, token.NoPos)
			if s.Comm != nil {
				c.tests = append(c.tests, s.Comm)
			}
		}
		clauses = append(clauses, c)
	}
	return clauses
}

// choice adds a switch or a select, whose head is the current node.
func (b *builder) choice(s ast.Stmt, body *ast.BlockStmt, name *label) {
	head, done := b.current, b.newNode()
	clauses := b.clausesOf(body)
	if plain, ok := s.(*ast.SwitchStmt); ok && plain.Tag == nil {
		b.testInTurn(plain, clauses, done)
	} else {
		b.choose(s, clauses, done)
	}
	b.around.breakTo = done
	name.jumps = b.around
	for i, c := range clauses {
		b.evaluate(head, c.tests...)
		if i+1 < len(clauses) {
			b.around.fallTo = clauses[i+1].entry
		}
		b.current = c.entry
		b.runs(c.runs)
		b.jump(done)
	}
	b.current = done
}

// choose adds a way to each clause, and one to done if no clause need be chosen.
func (b *builder) choose(s ast.Stmt, clauses []clause, done *node) {
	head := b.current
	_, mustChoose := s.(*ast.SelectStmt)
	for _, c := range clauses {
		w := way{branch: s, outcome: "case", tests: c.tests}
		if len(c.tests) == 0 {
			w.outcome, mustChoose = "default", true
		}
		b.take(head, w)
		b.jump(c.entry)
	}
	if !mustChoose {
		b.take(head, way{branch: s, outcome: "no case"})
		b.jump(done)
	}
}

// testInTurn adds the tests of a switch without a tag, which is a row of ifs.
func (b *builder) testInTurn(s *ast.SwitchStmt, clauses []clause, otherwise *node) {
	for _, c := range clauses {
		if len(c.tests) == 0 {
			otherwise = c.entry
			continue
		}
		test := b.enter(b.newNode())
		b.take(test, way{branch: c.syntax, outcome: "true", tests: c.tests, before: s.Init})
		b.jump(c.entry)
		b.take(test, way{branch: c.syntax, outcome: "false", tests: c.tests, before: s.Init})
	}
	b.jump(otherwise)
}
