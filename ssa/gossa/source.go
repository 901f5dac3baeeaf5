package gossa

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"math"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/internal/algo/slice"
)

// A source ties the branches of a function to its syntax, which go/ssa does not.
type source struct {
	body   *ast.BlockStmt // nil if the function has no syntax
	loops  []ast.Stmt     // in order
	labels map[string]*ast.LabeledStmt
	tests  []*test               // in order; cases are not among them, as their values always tell
	byPos  map[token.Pos][]*test // by the position that go/ssa gives their value
	tested []*test               // by block
}

// A test is something in the source that go/ssa makes an If of.
type test struct {
	node    ast.Node // an expression, or a range statement
	prefix  string   // what makes sense of a case, such as "x == "
	isTaken bool     // an If has been found for it
}

func (t *test) text() string {
	if loop, ok := t.node.(*ast.RangeStmt); ok {
		return "range " + types.ExprString(loop.X)
	}
	return t.prefix + types.ExprString(t.node.(ast.Expr))
}

// end returns a position after all that is evaluated for the test.
func (t *test) end() token.Pos {
	if loop, ok := t.node.(*ast.RangeStmt); ok {
		return loop.X.End()
	}
	return t.node.End()
}

func sourceOf(fn *ssa.Function) *source {
	s := &source{labels: map[string]*ast.LabeledStmt{}, byPos: map[token.Pos][]*test{}}
	s.tested = make([]*test, len(fn.Blocks))
	switch syntax := fn.Syntax().(type) {
	case *ast.FuncDecl:
		s.body = syntax.Body
	case *ast.FuncLit:
		s.body = syntax.Body
	case *ast.RangeStmt:
		s.body = syntax.Body
	}
	if s.body != nil {
		closures := map[ast.Node]bool{} // literals, and ranges over functions
		for _, closure := range fn.AnonFuncs {
			closures[closure.Syntax()] = true
		}
		var visit func(n ast.Node) bool
		visit = func(n ast.Node) bool {
			if !closures[n] {
				s.collect(n)
			} else if loop, ok := n.(*ast.RangeStmt); ok {
				ast.Inspect(loop.X, visit)
			}
			return !closures[n]
		}
		ast.Inspect(s.body, visit)
		slices.SortStableFunc(s.tests, func(a, b *test) int { return cmp.Compare(a.end(), b.end()) })
		s.match(fn)
	}
	return s
}

func (s *source) collect(n ast.Node) {
	switch n := n.(type) {
	case *ast.LabeledStmt:
		s.labels[n.Label.Name] = n
	case *ast.IfStmt:
		s.addCondition(n.Cond)
	case *ast.ForStmt:
		s.loops = append(s.loops, n)
		s.addCondition(n.Cond)
	case *ast.RangeStmt:
		s.loops = append(s.loops, n)
		s.tests = append(s.tests, &test{node: n})
	case *ast.BinaryExpr:
		if n.Op == token.LAND || n.Op == token.LOR {
			s.addCondition(n.X)
		}
	case *ast.SwitchStmt:
		for _, clause := range n.Body.List {
			for _, value := range clause.(*ast.CaseClause).List {
				if n.Tag == nil {
					s.addCondition(value)
				} else {
					s.addCase(value.Pos(), types.ExprString(n.Tag)+" == ", value)
				}
			}
		}
	case *ast.TypeSwitchStmt:
		for _, clause := range n.Body.List {
			for _, typ := range clause.(*ast.CaseClause).List {
				if name, ok := typ.(*ast.Ident); ok && name.Name == "nil" {
					s.addCase(typ.Pos(), "case ", typ)
				} else {
					s.addCase(clause.Pos(), "case ", typ)
				}
			}
		}
	case *ast.CommClause:
		switch comm := n.Comm.(type) {
		case *ast.SendStmt:
			s.addCase(comm.Arrow, "case send on ", comm.Chan)
		case *ast.ExprStmt:
			s.addCase(valuePos(comm.X), "case ", comm.X)
		case *ast.AssignStmt:
			s.addCase(valuePos(comm.Rhs[0]), "case ", comm.Rhs[0])
		}
	}
}

// addCondition adds the last test of a condition. Those on the left of && and || are found with their operator.
func (s *source) addCondition(cond ast.Expr) {
	cond = ast.Unparen(cond)
	if not, ok := cond.(*ast.UnaryExpr); ok && not.Op == token.NOT {
		s.addCondition(not.X)
	} else if both, ok := cond.(*ast.BinaryExpr); ok && (both.Op == token.LAND || both.Op == token.LOR) {
		s.addCondition(both.Y)
	} else if cond != nil {
		s.tests = append(s.tests, s.addCase(valuePos(cond), "", cond))
	}
}

func (s *source) addCase(pos token.Pos, prefix string, e ast.Expr) *test {
	t := &test{node: e, prefix: prefix}
	s.byPos[pos] = append(s.byPos[pos], t)
	return t
}

// valuePos returns the position that go/ssa gives the instruction for e.
func valuePos(e ast.Expr) token.Pos {
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		return e.OpPos
	case *ast.CallExpr:
		return e.Lparen
	case *ast.IndexExpr:
		return e.Lbrack
	case *ast.SelectorExpr:
		return e.Sel.Pos()
	case *ast.TypeAssertExpr:
		return e.Lparen
	default:
		return e.Pos()
	}
}

// condPos returns the position by which the test of a value is listed in byPos.
func condPos(cond ssa.Value) token.Pos {
	switch cond := cond.(type) {
	case *ssa.Extract:
		if assertion, ok := cond.Tuple.(*ssa.TypeAssert); ok {
			return assertion.Pos()
		}
	case *ssa.BinOp: // a select compares the index that it chose with each in turn
		if chosen, ok := cond.X.(*ssa.Extract); ok && chosen.Index == 0 {
			if choice, ok := chosen.Tuple.(*ssa.Select); ok {
				return choice.States[cond.Y.(*ssa.Const).Int64()].Pos
			}
		}
	case *ssa.UnOp:
		if !cond.Pos().IsValid() {
			return cond.X.Pos()
		}
	}
	return cond.Pos()
}

// match finds the test of each If: first those whose value tells, and then the others in turn.
func (s *source) match(fn *ssa.Function) {
	var unmatched []*ssa.If
	for _, b := range s.inSourceOrder(fn) {
		if branch, ok := terminator(b).(*ssa.If); ok {
			pos := condPos(branch.Cond)
			if tests := s.byPos[pos]; len(tests) > 0 {
				s.take(b, tests[0])
				s.byPos[pos] = tests[1:]
			} else {
				unmatched = append(unmatched, branch)
			}
		}
	}
	s.tests = slices.DeleteFunc(s.tests, func(t *test) bool { return t.isTaken })
	byBody := map[*ssa.BasicBlock]*test{} // a range over an integer is tested before its body, and again after it
	for _, branch := range unmatched {
		b := branch.Block()
		switch {
		case !isRangeTest(branch.Cond):
			s.take(b, s.nextTest(branch))
		case byBody[b.Succs[0]] != nil && b.Succs[0].Dominates(b):
			s.take(b, byBody[b.Succs[0]])
		default:
			byBody[b.Succs[0]] = s.nextTest(branch)
			s.take(b, byBody[b.Succs[0]])
		}
	}
}

func (s *source) take(b *ssa.BasicBlock, t *test) {
	if t != nil {
		s.tested[b.Index], t.isTaken = t, true
	}
}

// lookAhead bounds the tests that are tried for one If, so that a huge function is not quadratic.
const lookAhead = 64

// nextTest returns the first free test that suits a branch, after the code that leads to it.
func (s *source) nextTest(branch *ssa.If) (found *test) {
	isRange, name := isRangeTest(branch.Cond), ""
	switch cond := branch.Cond.(type) {
	case *ssa.Parameter:
		name = cond.Name()
	case *ssa.Phi:
		name = cond.Comment
	case *ssa.BinOp:
		if isResumeTest(cond) {
			return nil
		}
	}
	_, isConstant := branch.Cond.(*ssa.Const)
	first, _ := slices.BinarySearchFunc(s.tests, s.lastPos(branch.Block()), func(t *test, pos token.Pos) int {
		return cmp.Compare(t.end(), pos)
	})
	for _, t := range s.tests[first:min(first+lookAhead, len(s.tests))] {
		_, isLoop := t.node.(*ast.RangeStmt)
		variable, isVariable := t.node.(*ast.Ident)
		switch {
		case t.isTaken || isLoop != isRange:
		case isRange || isConstant || isVariable && (name == "" || name == variable.Name):
			return t
		case found == nil && isVariable: // it may be a copy
			found = t
		}
	}
	return found
}

// isRangeTest reports whether cond is what go/ssa makes up to see if a range has another element.
func isRangeTest(cond ssa.Value) bool {
	switch cond := cond.(type) {
	case *ssa.BinOp:
		return cond.Op == token.LSS && !cond.Pos().IsValid()
	case *ssa.Extract:
		_, isNext := cond.Tuple.(*ssa.Next)
		return isNext && cond.Index == 0 || cond.Block().Comment == "rangechan.loop" && cond.Index == 1
	}
	return false
}

// isResumeTest reports whether cond asks how the body of a range over a function was left.
func isResumeTest(cond *ssa.BinOp) bool {
	comment := cond.Block().Comment
	return cond.Op == token.EQL && (!cond.Pos().IsValid() || strings.HasPrefix(comment, "rangefunc.resume"))
}

// inSourceOrder lists each block after its dominators, and siblings by the first position below them.
func (s *source) inSourceOrder(fn *ssa.Function) (order []*ssa.BasicBlock) {
	first := slices.Repeat([]token.Pos{math.MaxInt}, len(fn.Blocks))
	for _, b := range slices.Backward(fn.DomPreorder()) {
		for _, instr := range b.Instrs {
			if pos := s.posOf(instr); pos.IsValid() {
				first[b.Index] = min(first[b.Index], pos)
			}
		}
		if parent := b.Idom(); parent != nil {
			first[parent.Index] = min(first[parent.Index], first[b.Index])
		}
	}
	for work := []*ssa.BasicBlock{fn.Blocks[0]}; len(work) > 0; {
		b := slice.Pop(&work)
		order = append(order, b)
		work = append(work, slices.SortedFunc(slices.Values(b.Dominees()), func(x, y *ssa.BasicBlock) int {
			return cmp.Or(cmp.Compare(first[y.Index], first[x.Index]), y.Index-x.Index)
		})...)
	}
	return order
}
