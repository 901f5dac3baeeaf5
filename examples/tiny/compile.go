package main

import (
	"os"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/target"
)

// A compiler turns one program into a module.
type compiler struct {
	parser
	mod     *llvm.Module
	debug   *llvm.DebugInfo
	funcs   map[string]*function
	strings map[string]*llvm.Symbol

	// Where it is in the program.
	fn    *function
	block *llvm.Block
	scope *scope
}

// A function is what its header says, and the tokens from its body on.
type function struct {
	*llvm.Func
	name   token
	params []param
	result *llvm.Type
	debug  llvm.MDNode
	body   []token
}

type param struct {
	name token
	typ  *llvm.Type
}

// compile returns the module of a program, or its first mistake.
func compile(path, src string) (m *llvm.Module, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case programError:
			m, err = nil, r
		default: // a bug in the compiler
			panic(r)
		}
	}()
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	c := &compiler{funcs: map[string]*function{}, strings: map[string]*llvm.Symbol{}}
	c.tokens = scan(path, src)
	c.mod = llvm.NewModule(path)
	c.mod.SetTriple(target.Host())
	c.debug = c.mod.NewDebugInfo(path, dir, "tiny")
	c.program()
	return c.mod, nil
}

// program reads every header before any body, so that functions may come in any order.
func (c *compiler) program() {
	var funcs []*function
	for c.peek().kind != "end of file" {
		fn := c.header()
		c.declareFunc(fn)
		funcs = append(funcs, fn)
	}
	main := c.funcs["main"]
	if main == nil {
		failf(c.peek().pos, "the program has no function main")
	}
	if len(main.params) > 0 || main.result != void {
		failf(main.name.pos, "main can have no parameters and no result")
	}
	for _, fn := range funcs {
		c.defineFunc(fn)
	}
	c.defineEntryPoint(main)
}

// header parses a function up to its body, and skips that.
func (c *compiler) header() *function {
	c.expect("func")
	fn := &function{name: c.expect("name"), result: void}
	c.expect("(")
	c.list(")", func() { fn.params = append(fn.params, param{c.expect("name"), c.anyType()}) })
	if c.peek().kind != "{" {
		fn.result = c.scalarType()
	}
	fn.body = c.tokens
	c.skipBlock()
	return fn
}

// declareFunc adds a function to the module, with an empty entry block.
func (c *compiler) declareFunc(fn *function) {
	name := fn.name.text
	if c.funcs[name] != nil {
		failf(fn.name.pos, "%s is declared twice", name)
	}
	c.funcs[name] = fn
	var types []*llvm.Type
	var debugTypes []llvm.MDNode
	for _, p := range fn.params {
		passed := p.typ
		if isArray(passed) {
			passed = c.mod.PtrType()
		}
		types, debugTypes = append(types, passed), append(debugTypes, c.debugType(p.typ))
	}
	// The prefix keeps the program's names apart from those of the C library.
	fn.Func = c.mod.NewFunc("tiny."+name, c.mod.FuncType(fn.result, types...))
	fn.Symbol().SetLinkage(llvm.LinkageInternal)
	fn.debug = c.debug.NamedFunc(fn.Func, name, fn.name.pos.Line, c.debugType(fn.result), debugTypes...)
}

// defineFunc compiles the body of a function.
func (c *compiler) defineFunc(fn *function) {
	c.fn, c.block, c.tokens = fn, fn.Entry(), fn.body
	c.scope = newScope(nil, fn.debug)
	for i, p := range fn.params {
		c.declare(p.name, p.typ, fn.Params()[i].SetName(p.name.text), i+1)
	}
	end := c.statements()
	if fn.result == void {
		c.at(end).Ret(nil)
	} else {
		c.at(end).Unreachable()
		if fn.Dom().Reachable(c.block.ID()) {
			failf(end.pos, "%s can end without a return", fn.name.text)
		}
	}
	fn.RemoveUnreachable()
	fn.ResolveVariables()
}

// at returns a builder for the end of the current block. What it builds has the position of t.
func (c *compiler) at(t token) llvm.Builder {
	return llvm.AtEnd(c.block).WithLocation(c.debug.Location(c.scope.debug, t.pos.Line, t.pos.Col))
}
