package coverage

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/printer"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/idom-go/idom/cmd/idom/internal/input"
)

const byConstants = ", which constants decide in this build"

func (s *source) newGate(fn *function, at token.Pos, outcome string) *Gate {
	p := s.fset.Position(at)
	return &Gate{Func: fn.name, File: input.Relative(p.Filename), Line: p.Line, Column: p.Column, Outcome: outcome}
}

func (s *source) functionGate(fn *function) *Gate {
	gate := s.newGate(fn, fn.syntax.Pos(), neverCalled)
	gate.sentence = "the function literal was never called"
	if decl, ok := fn.syntax.(*ast.FuncDecl); ok {
		gate.sentence = "func " + decl.Name.Name + " was never called"
		if decl.Recv.NumFields() > 0 {
			gate.sentence = fmt.Sprintf("func (%s) %s was never called", s.quote(decl.Recv.List[0].Type), decl.Name.Name)
		}
	}
	return gate
}

// stopGate is for a counter that ran, though nothing after its statements did. The profile does not say which stopped.
func (s *source) stopGate(n *node) *Gate {
	gate := s.newGate(n.fn, n.statements[0].Pos(), neverFinished)
	subject := "the statement"
	if last := s.fset.Position(n.statements[len(n.statements)-1].Pos()).Line; last != gate.Line {
		subject = fmt.Sprintf("the code from here to line %d", last)
	}
	gate.sentence = subject + " began but never finished: it panicked, exited or blocked"
	return gate
}

func (s *source) deadGate(n *node) *Gate {
	gate := s.newGate(n.fn, n.statements[0].Pos(), unreachable)
	gate.sentence = "no path leads here"
	return gate
}

func (s *source) branchGate(n *node) *Gate {
	w := n.way
	gate := s.newGate(n.fn, w.branch.Pos(), w.outcome)
	switch branch := w.branch.(type) {
	case ast.Expr:
		return s.conditionGate(n, branch)
	case *ast.CaseClause:
		gate = s.conditionGate(n, branch.List...)
		if w.outcome == "false" {
			gate.sentence += ", so the switch never got past this case"
		}
		return gate
	case *ast.RangeStmt:
		gate.Text = "range " + s.quote(branch.X)
		gate.sentence = gate.Text + " never had an element"
		if w.outcome == "false" {
			gate.sentence = gate.Text + " never ran out"
		}
		return gate
	case *ast.SwitchStmt:
		gate.Text = "switch " + s.quote(branch.Tag)
		gate.Constant = s.rulesOut(branch, w)
	case *ast.TypeSwitchStmt:
		gate.Text = "switch " + s.quote(branch.Assign)
	case *ast.SelectStmt:
		gate.Text = "select"
	}
	if len(w.tests) > 0 {
		gate.Outcome += " " + s.quoteAll(w.tests, ", ")
	}
	gate.sentence = gate.Text + " never took " + gate.Outcome
	if w.outcome == "no case" {
		gate.sentence = gate.Text + " always matched a case"
	}
	if gate.Constant {
		gate.sentence += byConstants
	}
	return gate
}

// conditionGate is for a branch that asks whether any of some conditions holds.
func (s *source) conditionGate(n *node, conditions ...ast.Expr) *Gate {
	w, first := n.way, ast.Unparen(conditions[0])
	gate := s.newGate(n.fn, first.Pos(), w.outcome)
	gate.Text = s.quote(first)
	if len(conditions) > 1 {
		gate.Text = s.quoteAll(w.tests, " || ")
	}
	gate.sentence = gate.Text + " was never " + w.outcome
	if strings.Contains(gate.Text, "&&") || strings.Contains(gate.Text, "||") {
		gate.sentence = "(" + gate.Text + ") was never " + w.outcome
	}
	if len(conditions) > 1 {
		return gate
	}
	if gate.Constant = s.isAlways(first, w.outcome == "false"); gate.Constant {
		gate.sentence += byConstants
	}
	if assignment, ok := w.before.(*ast.AssignStmt); ok && assignsBareVariable(assignment, first) {
		gate.Definition = s.quote(assignment)
		gate.sentence += ", after " + gate.Definition
	}
	return gate
}

// isAlways reports whether constants give a condition some truth, as they do "debug && x".
func (s *source) isAlways(condition ast.Expr, truth bool) bool {
	if value := s.info.Types[condition].Value; value != nil {
		return value.Kind() == constant.Bool && constant.BoolVal(value) == truth
	}
	decisive := token.LAND
	if truth {
		decisive = token.LOR
	}
	e, ok := ast.Unparen(condition).(*ast.BinaryExpr)
	return ok && e.Op == decisive && (s.isAlways(e.X, truth) || s.isAlways(e.Y, truth))
}

// rulesOut reports whether a switch on a constant, such as runtime.GOOS, cannot go some way.
func (s *source) rulesOut(choice *ast.SwitchStmt, w *way) bool {
	tag := s.info.Types[choice.Tag].Value
	if tag == nil {
		return false
	}
	compare := func(test ast.Expr, op token.Token) bool {
		value := s.info.Types[test].Value
		return value != nil && value.Kind() == tag.Kind() && constant.Compare(tag, op, value)
	}
	if len(w.tests) > 0 {
		return !slices.ContainsFunc(w.tests, func(test ast.Node) bool { return !compare(test.(ast.Expr), token.NEQ) })
	}
	matches := func(test ast.Expr) bool { return compare(test, token.EQL) }
	return slices.ContainsFunc(choice.Body.List, func(c ast.Stmt) bool {
		return slices.ContainsFunc(c.(*ast.CaseClause).List, matches)
	})
}

// assignsBareVariable reports whether a condition is v, !v, v == nil or v != nil, for a v that is assigned.
func assignsBareVariable(assignment *ast.AssignStmt, condition ast.Expr) bool {
	switch e := ast.Unparen(condition).(type) {
	case *ast.Ident:
		return slices.ContainsFunc(assignment.Lhs, func(target ast.Expr) bool { return isNamed(target, e.Name) })
	case *ast.UnaryExpr:
		return e.Op == token.NOT && assignsBareVariable(assignment, e.X)
	case *ast.BinaryExpr:
		return isNamed(e.Y, "nil") && assignsBareVariable(assignment, e.X)
	}
	return false
}

func isNamed(e ast.Expr, name string) bool {
	ident, ok := e.(*ast.Ident)
	return ok && ident.Name == name
}

// quote writes an expression or a simple statement on one line, without the bodies of function literals.
func (s *source) quote(n ast.Node) string {
	if len(literalsIn(n)) > 0 {
		switch n := n.(type) {
		case ast.Expr:
			return types.ExprString(n)
		case *ast.AssignStmt:
			return fmt.Sprint(s.quoteList(n.Lhs), " ", n.Tok, " ", s.quoteList(n.Rhs))
		}
	}
	var out strings.Builder
	_ = printer.Fprint(&out, s.fset, n) // a Builder does not fail
	var lines []string
	for line := range strings.Lines(out.String()) {
		lines = append(lines, strings.TrimSpace(line))
	}
	return strings.Join(lines, " ")
}

func (s *source) quoteList(list []ast.Expr) string {
	var nodes []ast.Node
	for _, e := range list {
		nodes = append(nodes, e)
	}
	return s.quoteAll(nodes, ", ")
}

func (s *source) quoteAll(nodes []ast.Node, separator string) string {
	var texts []string
	for _, n := range nodes {
		texts = append(texts, s.quote(n))
	}
	return strings.Join(texts, separator)
}
