package coverage

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"
)

// A graph is the flow of control among the statements and counters of one outermost function and its literals.
type graph struct {
	*source
	entry    *node
	nodes    []*node // statements and counters are in the order of the source
	counters []*counter
}

// A node is a counter, a statement, one way of a branch, or a point where ways join.
type node struct {
	fn           *function
	opener       *node // the first node of the innermost block or clause
	succs, preds []*node
	literals     []*node // the entries of the functions that it makes

	counter    *counter
	statements []ast.Stmt // its own, or those that its counter counts
	way        *way

	mayPass, reached bool
	gate             *Gate
}

type function struct {
	name     string
	syntax   ast.Node
	literals int
	labels   map[string]*label
}

// A way is one outcome of a branch.
type way struct {
	// The branch is a condition, a range, a switch, a select, or a case of a switch without a tag.
	branch  ast.Node
	outcome string     // "case" is followed by the tests
	tests   []ast.Node // of a case
	before  ast.Stmt   // the statement that runs just before the branch, or nil
}

// jumps says where each kind of jump goes.
type jumps struct{ breakTo, continueTo, fallTo *node }

type label struct {
	*node
	jumps
}

// A source is a file with what is known of its meaning.
type source struct {
	fset         *token.FileSet
	text         []byte
	info         *types.Info // it has nothing on a file that uses cgo
	neverReturns func(*types.Func) bool
	nextColumn   map[span]int // for each span of the package that is taken, a later end to try
}

type builder struct {
	*source
	graph *graph
	place
}

// A place is where the next statement goes.
type place struct {
	fn      *function
	opener  *node
	current *node // nil after a jump
	around  jumps
}

func (s *source) graphOf(fn *function, body *ast.BlockStmt) *graph {
	b := &builder{source: s, graph: &graph{source: s}}
	b.graph.entry = b.function(fn, body)
	return b.graph
}

// function returns the counter with which a body starts.
func (b *builder) function(fn *function, body *ast.BlockStmt) *node {
	outer, first := b.place, len(b.graph.nodes)
	fn.labels = map[string]*label{}
	b.place = place{fn: fn}
	b.block(body)
	b.enter(b.newNode()) // so that a branch at the end has somewhere to go
	b.place = outer
	return b.graph.nodes[first]
}

func (b *builder) newNode() *node {
	n := &node{fn: b.fn, opener: b.opener}
	b.graph.nodes = append(b.graph.nodes, n)
	return n
}

// jump leads the current node to another, which is nil only if the source does not compile.
func (b *builder) jump(to *node) {
	if b.current != nil && to != nil {
		b.current.succs = append(b.current.succs, to)
		to.preds = append(to.preds, b.current)
	}
	b.current = nil
}

func (b *builder) enter(n *node) *node {
	b.jump(n)
	b.current = n
	return n
}

// take goes on along one way of a branch.
func (b *builder) take(branch *node, w way) {
	b.current = branch
	b.enter(b.newNode()).way = &w
}

// evaluate gives a node the function literals of some syntax.
func (b *builder) evaluate(n *node, syntax ...ast.Node) {
	for _, literal := range literalsIn(syntax...) {
		b.fn.literals++
		fn := &function{name: fmt.Sprint(b.fn.name, "$", b.fn.literals), syntax: literal}
		n.literals = append(n.literals, b.function(fn, literal.Body))
	}
}

func (b *builder) block(s *ast.BlockStmt) { b.runs(b.runsOf(s.List, s.Lbrace, s.End())) }

func (b *builder) runs(runs []run) {
	outer := b.opener
	var before ast.Stmt
	for i, r := range runs {
		n := b.enter(b.newNode())
		n.counter, n.statements = r.counter, r.statements
		if i == 0 {
			b.opener = n
		}
		for _, s := range r.statements {
			b.statement(s, before, new(label))
			before = s
		}
	}
	b.opener = outer
}

// statement adds s, and tells the label that it may have where its jumps go.
func (b *builder) statement(s, before ast.Stmt, name *label) {
	outer := b.around
	n := b.enter(b.newNode())
	n.statements = []ast.Stmt{s}
	switch s := s.(type) {
	case *ast.BlockStmt:
		b.block(s)
	case *ast.LabeledStmt:
		own := b.label(s.Label)
		b.enter(own.node)
		if s.Stmt != nil {
			b.statement(s.Stmt, nil, own)
		}
	case *ast.BranchStmt:
		b.jump(b.targetOf(s))
	case *ast.IfStmt:
		b.ifStatement(n, s, before)
	case *ast.ForStmt:
		b.evaluate(n, s.Init, s.Cond, s.Post)
		b.loop(s.Cond, s.Body, name)
	case *ast.RangeStmt:
		b.evaluate(n, s.Key, s.Value, s.X)
		b.loop(s, s.Body, name)
	case *ast.SwitchStmt:
		b.evaluate(n, s.Init, s.Tag)
		b.choice(s, s.Body, name)
	case *ast.TypeSwitchStmt:
		b.evaluate(n, s.Init, s.Assign)
		b.choice(s, s.Body, name)
	case *ast.SelectStmt:
		b.choice(s, s.Body, name)
	default:
		b.evaluate(n, s)
		if b.leaves(s) {
			b.current = nil
		}
	}
	b.around = outer
}

// leaves reports whether nothing of the function's own follows a simple statement.
func (b *builder) leaves(s ast.Stmt) bool {
	if name := panicOf(s); name != nil {
		if meaning := b.info.Uses[name]; meaning == nil || meaning.Parent() == types.Universe {
			return true
		}
	}
	if call := callOf(s); call != nil {
		callee, ok := typeutil.Callee(b.info, call).(*types.Func)
		return ok && b.neverReturns(callee)
	}
	_, returns := s.(*ast.ReturnStmt)
	return returns
}

func (b *builder) label(name *ast.Ident) *label {
	if b.fn.labels[name.Name] == nil || name.Name == "_" {
		b.fn.labels[name.Name] = &label{node: b.newNode()}
	}
	return b.fn.labels[name.Name]
}

func (b *builder) targetOf(s *ast.BranchStmt) *node {
	to := &label{jumps: b.around}
	if s.Label != nil {
		to = b.label(s.Label)
	}
	switch s.Tok {
	case token.BREAK:
		return to.breakTo
	case token.CONTINUE:
		return to.continueTo
	case token.FALLTHROUGH:
		return to.fallTo
	}
	return to.node
}

func (b *builder) ifStatement(test *node, s *ast.IfStmt, before ast.Stmt) {
	if s.Init != nil {
		before = s.Init
	}
	b.evaluate(test, s.Init, s.Cond)
	done := b.newNode()
	b.take(test, way{branch: s.Cond, outcome: "true", before: before})
	b.block(s.Body)
	b.jump(done)
	b.take(test, way{branch: s.Cond, outcome: "false", before: before})
	switch otherwise := s.Else.(type) {
	case *ast.BlockStmt:
		b.runs(b.runsOf(otherwise.List, b.afterElse(s), otherwise.End()))
	case *ast.IfStmt:
		b.runs(b.runsOf([]ast.Stmt{otherwise}, b.afterElse(s), token.NoPos))
	}
	b.enter(done)
}

// loop adds a loop whose test may be nil.
func (b *builder) loop(test ast.Node, body *ast.BlockStmt, name *label) {
	header, done := b.enter(b.newNode()), b.newNode()
	b.around.breakTo, b.around.continueTo = done, header
	name.jumps = b.around
	if test != nil {
		b.take(header, way{branch: test, outcome: "false"})
		b.jump(done)
		b.take(header, way{branch: test, outcome: "true"})
	}
	b.block(body)
	b.jump(header)
	b.current = done
}
