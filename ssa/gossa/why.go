package gossa

import (
	"go/ast"
	"go/printer"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/internal/why"
)

// An Explanation says what must hold for a line to run.
type Explanation struct {
	// Func is the innermost *ast.FuncDecl or *ast.FuncLit whose code is on the line, or the
	// *ast.ValueSpec of a package's variable. It is nil if the line has no code.
	Func ast.Node
	// Reachable is false if no path leads to the line. Conditions then has the constants, if any, that would have to be otherwise.
	Reachable bool
	// Conditions have all held by the time that the line runs, each at least once.
	// The nearest comes first. If there are none, the line runs whenever Func does,
	// unless something before it panics or never ends.
	Conditions []Condition
	// Partial says that some alternatives were left out, as too many or too deeply nested.
	Partial bool
}

// A Condition is the way that one decision went, or else a choice of alternatives.
//
//	Node                                  Outcome
//	a boolean ast.Expr                    "true" or "false"
//	*ast.RangeStmt                        "true" if it had another element, or "false"
//	a switch with a tag, a type switch    "case 1, 2", "default" or "no case", joined by " or "
//	*ast.SelectStmt                       "case <-done" or "default", likewise
//	*ast.FuncLit                          "called"; the conditions after it are those for making it
//	nil                                   "either": all of one of the Alternatives held
type Condition struct {
	Node         ast.Node
	Text         string // the expression, or the head of the statement, on one line
	Outcome      string
	Alternatives [][]Condition
	// Definition says which ok or err is meant. It is the last statement before a test of
	// a bare variable, or of one against nil, if that statement assigns the variable.
	Definition *ast.AssignStmt
	// Unmatched has the cases that were not taken, such as "case 1, 2", if Outcome includes "default" or "no case".
	Unmatched []string
}

// Why explains when the line that holds pos runs, from control dependence, followed
// transitively. Of the options it uses NoReturn. info must have Types and Uses.
// With NoReturn, it also finds the function literals that never return.
//
// It reads the syntax, not SSA, so conditions are as they are written, and the body of a
// range over a function is an ordinary loop. A loop with a test of its own is taken to
// end. Constants decide their branches, but no other values are followed.
func Why(fset *token.FileSet, file *ast.File, info *types.Info, pos token.Pos, options *Options) (e Explanation) {
	text := fset.File(pos)
	line := text.PositionFor(pos, false).Line
	x := explainer{fset: fset, scope: &scope{info: info, root: file}}
	x.from, x.to = text.LineStart(line), token.Pos(text.Base()+text.Size())
	if line < text.LineCount() {
		x.to = text.LineStart(line + 1)
	}
	if options != nil && options.NoReturn != nil {
		x.neverReturns = newInference(options.NoReturn, nil).Never
	}
	var inner *ast.FuncLit
	for _, fn := range slices.Backward(x.enclosing(file)) {
		f := x.flowOf(fn)
		if len(f.targets) == 0 {
			continue
		}
		answer := why.Ask(why.Question{Graph: f.graph, Targets: f.targets, Ends: f.hasOwnTest})
		if e.Func == nil {
			e.Func, e.Reachable = fn, true
		}
		if !answer.Reachable {
			return Explanation{Func: e.Func, Conditions: x.constantsInTheWay(fn)}
		}
		conditions := f.inSource(answer.Conditions)
		if inner != nil && len(conditions) > 0 {
			e.Conditions = append(e.Conditions, Condition{Node: inner, Text: x.text(inner.Type), Outcome: "called"})
		}
		e.Conditions, e.Partial = append(e.Conditions, conditions...), e.Partial || answer.Partial
		inner, _ = fn.(*ast.FuncLit)
		x.from, x.to, x.seeksLiteral = fn.Pos(), fn.Pos()+1, true
	}
	return e
}

type explainer struct {
	*scope
	fset             *token.FileSet    // nil if no text is wanted
	neverReturns     func(callee) bool // may be nil
	from, to         token.Pos         // what is asked about
	seeksLiteral     bool              // that is a function literal, and not a line
	ignoresConstants bool
}

// constantsInTheWay returns the conditions of the line that constants rule out.
func (x explainer) constantsInTheWay(fn ast.Node) []Condition {
	blind := x
	blind.ignoresConstants = true
	f := blind.flowOf(fn)
	answer := why.Ask(why.Question{Graph: f.graph, Targets: f.targets, Ends: f.hasOwnTest})
	return slices.DeleteFunc(f.inSource(answer.Conditions), func(c Condition) bool {
		cond, isTest := c.Node.(ast.Expr)
		return !isTest || !x.isAlways(cond, c.Outcome == "false")
	})
}

// enclosing returns the functions around the line, outermost first. The line on which a literal starts belongs to the code that makes it.
func (x *explainer) enclosing(file *ast.File) (funcs []ast.Node) {
	ast.Inspect(file, func(n ast.Node) bool {
		if n == nil || n.Pos() >= x.to || n.End() <= x.from {
			return false
		}
		switch n := n.(type) {
		case *ast.FuncDecl:
			if n.Body != nil {
				funcs = append(funcs, n)
			}
		case *ast.GenDecl:
			return n.Tok == token.VAR
		case *ast.ValueSpec:
			if len(funcs) == 0 && len(n.Values) > 0 {
				funcs = append(funcs, n)
			}
		case *ast.FuncLit:
			if n.Body.Lbrace < x.from {
				funcs = append(funcs, n)
			}
		}
		return true
	})
	return funcs
}

func (x *explainer) text(n ast.Node) string {
	if x.fset == nil {
		return ""
	}
	var out strings.Builder
	_ = printer.Fprint(&out, x.fset, n) // a Builder does not fail
	lines := strings.Split(out.String(), "\n")
	for i := range lines {
		lines[i] = strings.TrimSpace(lines[i])
	}
	return strings.Join(lines, " ")
}

func (f *sourceFlow) inSource(all []why.Condition) (conditions []Condition) {
	for _, c := range all {
		if c.Alternatives != nil {
			var ways [][]Condition
			for _, way := range c.Alternatives {
				ways = append(ways, f.inSource(way))
			}
			conditions = append(conditions, either(ways...))
			continue
		}
		switch d := f.decisions[c.Branch]; n := d.node.(type) {
		case ast.Expr:
			conditions = append(conditions, f.split(n, c.Edges[0] == 0, f.statementBefore(c.Branch))...)
		default:
			conditions = append(conditions, d.taking(c.Edges))
		}
	}
	return conditions
}

// taking returns the condition that a decision, which is no expression, took one of some edges.
func (d decision) taking(edges []int) Condition {
	var outcomes []string
	for _, i := range edges {
		outcomes = append(outcomes, d.outcomes[i])
	}
	c := Condition{Node: d.node, Text: d.text, Outcome: strings.Join(outcomes, " or ")}
	if slices.Contains(outcomes, "default") || slices.Contains(outcomes, "no case") {
		for _, i := range why.OtherEdges(len(d.outcomes), edges) {
			c.Unmatched = append(c.Unmatched, d.outcomes[i])
		}
	}
	return c
}

// either returns the choice of some ways.
func either(ways ...[]Condition) Condition {
	c := Condition{Outcome: "either"}
	for _, way := range ways {
		if len(way) == 1 && way[0].Node == nil {
			c.Alternatives = append(c.Alternatives, way[0].Alternatives...)
		} else {
			c.Alternatives = append(c.Alternatives, way)
		}
	}
	return c
}

// split takes a condition apart into all that must hold. Alternatives on one line stay
// as they are written; on several, each gets its own position.
func (f *sourceFlow) split(cond ast.Expr, truth bool, before ast.Node) []Condition {
	cond = ast.Unparen(cond)
	if f.isAlways(cond, truth) {
		return nil
	}
	if e, ok := cond.(*ast.BinaryExpr); ok && (e.Op == token.LAND || e.Op == token.LOR) {
		left, right := f.split(e.X, truth, before), f.split(e.Y, truth, before)
		switch {
		case e.Op == token.LAND == truth:
			return append(right, left...)
		case f.isAlways(e.X, !truth):
			return right
		case f.isAlways(e.Y, !truth):
			return left
		case f.fset.Position(e.X.Pos()).Line != f.fset.Position(e.Y.Pos()).Line:
			return []Condition{either(left, right)}
		}
	}
	c := Condition{Node: cond, Text: f.text(cond), Outcome: strconv.FormatBool(truth)}
	if assignment, ok := before.(*ast.AssignStmt); ok && f.assigns(assignment, f.bareVariable(cond)) {
		c.Definition = assignment
	}
	return []Condition{c}
}
