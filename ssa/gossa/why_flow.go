package gossa

import (
	"go/ast"
	"go/constant"
	"go/token"

	"github.com/idom-go/idom/cfg"
)

// A sourceFlow is the control flow of a function as it is written. That of go/cfg will
// not do: it has no place for a break or a goto, and no branch at && and ||.
type sourceFlow struct {
	*explainer
	graph     *cfg.Graph
	decisions map[cfg.Block]decision
	targets   []cfg.Block        // where the code is that is asked about
	tested    map[cfg.Block]bool // the headers of the loops that have tests of their own

	lastStatement map[cfg.Block]ast.Stmt // of those that are simple
	calls         map[cfg.Block]callee   // each such block ends with the call
	returns       []cfg.Block
	defers        []deferral

	current cfg.Block
	labels  map[string]*label
	around  jumps
}

// A decision is the branch that ends a block. An expression has the edges true and false.
type decision struct {
	node     ast.Node
	text     string
	outcomes []string // by edge
}

// A deferral is a defer statement, which ends its block.
type deferral struct {
	block cfg.Block
	call  *ast.CallExpr
}

// jumps says where each kind of jump goes.
type jumps struct{ breakTo, continueTo, fallTo cfg.Block }

type label struct {
	block cfg.Block
	jumps
}

func (x *explainer) flowOf(fn ast.Node) *sourceFlow {
	f := &sourceFlow{
		explainer:     x,
		graph:         cfg.New(1, 0),
		decisions:     map[cfg.Block]decision{},
		tested:        map[cfg.Block]bool{},
		lastStatement: map[cfg.Block]ast.Stmt{},
		calls:         map[cfg.Block]callee{},
		labels:        map[string]*label{},
	}
	switch fn := fn.(type) {
	case *ast.FuncDecl:
		f.markRange(fn.Pos(), fn.Body.Lbrace)
		f.statements(fn.Body.List)
	case *ast.FuncLit:
		f.statements(fn.Body.List)
	case *ast.BlockStmt:
		f.statements(fn.List)
	default:
		f.evaluate(fn)
	}
	return f
}

func (f *sourceFlow) hasOwnTest(header cfg.Block) bool { return f.tested[header] }

// markRange notes that the text from first to last stands for the current block.
func (f *sourceFlow) markRange(first, last token.Pos) {
	if first < f.to && last >= f.from {
		f.targets = append(f.targets, f.current)
	}
}

func (f *sourceFlow) mark(pos token.Pos) { f.markRange(pos, pos) }

// jump ends the current block with an edge, and goes on in another.
func (f *sourceFlow) jump(to, goOnIn cfg.Block) {
	f.graph.AddEdge(f.current, to)
	f.current = goOnIn
}

// enter leads the current block into a new one, which it returns.
func (f *sourceFlow) enter() cfg.Block {
	next := f.graph.AddBlock()
	f.jump(next, next)
	return next
}

// evaluate adds an expression or a simple statement, which may be nil.
func (f *sourceFlow) evaluate(node ast.Node) {
	if node == nil {
		return
	}
	ast.Inspect(node, func(n ast.Node) bool {
		switch n := n.(type) {
		case nil, *ast.CommentGroup:
			return false
		case *ast.FuncLit:
			f.markRange(n.Pos(), n.Body.Lbrace)
			return false
		case *ast.GenDecl:
			return n.Tok == token.VAR
		case *ast.CallExpr:
			f.operands(n)
			f.call(n)
			return false
		case *ast.BinaryExpr:
			if n.Op == token.LAND || n.Op == token.LOR {
				f.shortCircuit(n)
				return false
			}
		}
		f.mark(n.Pos())
		return true
	})
	if s, ok := node.(ast.Stmt); ok {
		f.lastStatement[f.current] = s
	}
}

// operands adds what is evaluated before a call.
func (f *sourceFlow) operands(call *ast.CallExpr) {
	f.mark(call.Pos())
	if f.info.Types[call].Value != nil { // such as unsafe.Sizeof(f()), which evaluates nothing
		f.markRange(call.Pos(), call.Rparen)
		return
	}
	f.evaluate(call.Fun)
	for _, arg := range call.Args {
		f.evaluate(arg)
	}
}

// call ends the current block if the callee may be one that never returns.
func (f *sourceFlow) call(call *ast.CallExpr) {
	switch c := f.calleeOf(call); {
	case f.builtinOf(call) == "panic", f.neverReturns != nil && f.neverReturns(c):
		f.current = f.graph.AddBlock()
	case c != callee{} && f.neverReturns == nil:
		f.calls[f.current] = c
		f.enter()
	}
}

func (f *sourceFlow) shortCircuit(e *ast.BinaryExpr) {
	right, done := f.graph.AddBlock(), f.graph.AddBlock()
	if e.Op == token.LAND {
		f.test(e.X, right, done)
	} else {
		f.test(e.X, done, right)
	}
	f.current = right
	f.evaluate(e.Y)
	f.jump(done, done)
}

// test ends the current block with a branch on cond.
func (f *sourceFlow) test(cond ast.Expr, ifTrue, ifFalse cfg.Block) {
	f.evaluate(cond)
	f.decisions[f.current] = decision{node: cond}
	if !f.isAlways(cond, false) {
		f.graph.AddEdge(f.current, ifTrue)
	}
	if !f.isAlways(cond, true) {
		f.graph.AddEdge(f.current, ifFalse)
	}
}

// isAlways reports whether constants give a condition some truth. It knows also
// such as "debug && x", which are not constants to the language.
func (x *explainer) isAlways(cond ast.Expr, truth bool) bool {
	if value := x.info.Types[cond].Value; value != nil && value.Kind() == constant.Bool {
		return constant.BoolVal(value) == truth && !x.ignoresConstants
	}
	switch e, ok := ast.Unparen(cond).(*ast.BinaryExpr); {
	case !ok || e.Op != token.LAND && e.Op != token.LOR:
		return false
	case e.Op == token.LOR == truth:
		return x.isAlways(e.X, truth) || x.isAlways(e.Y, truth)
	default:
		return x.isAlways(e.X, truth) && x.isAlways(e.Y, truth)
	}
}

func (f *sourceFlow) statements(list []ast.Stmt) {
	for _, s := range list {
		f.statement(s, new(label))
	}
}

// statement adds s, and tells the label that it may have where its jumps go.
func (f *sourceFlow) statement(s ast.Stmt, name *label) {
	outer := f.around
	defer func() { f.around = outer }()
	switch s := s.(type) {
	case *ast.EmptyStmt:
	case *ast.BlockStmt:
		f.statements(s.List)
	case *ast.LabeledStmt:
		own := f.label(s.Label.Name)
		f.jump(own.block, own.block)
		f.mark(s.Pos())
		f.statement(s.Stmt, own)
	case *ast.BranchStmt:
		f.mark(s.Pos())
		f.jump(f.targetOf(s), f.graph.AddBlock())
	case *ast.IfStmt:
		f.ifStatement(s)
	case *ast.ForStmt, *ast.RangeStmt:
		f.loop(s, name)
	case *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
		f.choice(s, name)
	case *ast.ReturnStmt:
		f.evaluate(s)
		f.returns = append(f.returns, f.current)
		f.current = f.graph.AddBlock()
	case *ast.GoStmt:
		f.mark(s.Pos())
		f.operands(s.Call)
	case *ast.DeferStmt:
		f.mark(s.Pos())
		f.operands(s.Call)
		f.defers = append(f.defers, deferral{f.current, s.Call})
		f.enter()
	default:
		f.evaluate(s)
	}
}

func (f *sourceFlow) label(name string) *label {
	if f.labels[name] == nil || name == "_" {
		f.labels[name] = &label{block: f.graph.AddBlock()}
	}
	return f.labels[name]
}

func (f *sourceFlow) targetOf(s *ast.BranchStmt) cfg.Block {
	to := &label{jumps: f.around}
	if s.Label != nil {
		to = f.label(s.Label.Name)
	}
	return map[token.Token]cfg.Block{token.GOTO: to.block, token.BREAK: to.breakTo, token.CONTINUE: to.continueTo, token.FALLTHROUGH: to.fallTo}[s.Tok]
}

func (f *sourceFlow) ifStatement(s *ast.IfStmt) {
	then, otherwise, done := f.graph.AddBlock(), f.graph.AddBlock(), f.graph.AddBlock()
	f.mark(s.If)
	f.evaluate(s.Init)
	f.test(s.Cond, then, otherwise)
	f.current = then
	f.statements(s.Body.List)
	f.jump(done, otherwise)
	if s.Else != nil {
		f.mark(s.Else.Pos())
		f.statement(s.Else, new(label))
	}
	f.jump(done, done)
}

func (f *sourceFlow) loop(s ast.Stmt, name *label) {
	body, step, done := f.graph.AddBlock(), f.graph.AddBlock(), f.graph.AddBlock()
	f.around.breakTo, f.around.continueTo = done, step
	name.jumps = f.around
	f.mark(s.Pos())
	var header cfg.Block
	var list []ast.Stmt
	var post ast.Stmt
	switch s := s.(type) {
	case *ast.ForStmt:
		f.evaluate(s.Init)
		header, list, post = f.enter(), s.Body.List, s.Post
		if s.Cond == nil {
			f.graph.AddEdge(header, body)
			break
		}
		f.test(s.Cond, body, done)
		f.tested[header] = len(f.graph.Succs(f.current)) == 2
	case *ast.RangeStmt:
		f.evaluate(s.X)
		header, list = f.enter(), s.Body.List
		f.decisions[header], f.tested[header] = decision{s, "range " + f.text(s.X), []string{"true", "false"}}, true
		f.graph.AddEdge(header, body)
		f.graph.AddEdge(header, done)
	}
	f.current = body
	f.statements(list)
	f.jump(step, step)
	f.evaluate(post)
	f.jump(header, done)
}
