package main

import "github.com/idom-go/idom/ssa/llvm"

// A scope holds the locals of one pair of braces.
type scope struct {
	outer  *scope
	locals map[string]*local
	debug  llvm.MDNode
}

// A local is a variable or a parameter. Only an array is in memory.
type local struct {
	typ      *llvm.Type
	variable *llvm.Variable // of a scalar
	address  *llvm.Value    // of an array
}

func newScope(outer *scope, debug llvm.MDNode) *scope {
	return &scope{outer, map[string]*local{}, debug}
}

func (c *compiler) lookup(name token) *local {
	for s := c.scope; s != nil; s = s.outer {
		if l := s.locals[name.text]; l != nil {
			return l
		}
	}
	failf(name.pos, "there is no variable %s", name.text)
	return nil
}

// declare adds a local. v is its first value, or the address of an array.
// arg is its place among the parameters, from 1, or 0 if it is none.
func (c *compiler) declare(name token, t *llvm.Type, v *llvm.Value, arg int) {
	if c.scope.locals[name.text] != nil {
		failf(name.pos, "%s is declared twice", name.text)
	}
	l, b := &local{typ: t}, c.at(name)
	described := c.debug.Local(c.scope.debug, name.text, name.pos.Line, c.debugType(t), arg)
	if isArray(t) {
		l.address = v
		b.DbgDeclare(v, described)
	} else {
		l.variable = c.fn.NewVariable(t, name.text)
		b.Describe(l.variable, described)
		b.Assign(l.variable, v)
	}
	c.scope.locals[name.text] = l
}

// newArray returns the address of an array of zeros.
func (c *compiler) newArray(name token, t *llvm.Type) *llvm.Value {
	// Outside the entry block, an alloca would take more stack each time that it runs.
	address := llvm.AtEnd(c.fn.Entry()).Alloca(t).SetName(name.text)
	memset := c.mod.Intrinsic("llvm.memset", c.mod.PtrType(), i64)
	size, volatile := i64.Int(int64(c.mod.Layout().Size(t))), i1.Zero()
	c.at(name).Call(memset, address, i8.Zero(), size, volatile)
	return address
}

// scalar returns the variable that a name stands for.
func (c *compiler) scalar(name token) *llvm.Variable {
	l := c.lookup(name)
	if isArray(l.typ) {
		failf(name.pos, "%s is an array, and needs an index", name.text)
	}
	return l.variable
}

// element compiles the "[i]" after a name, and returns the element's address and type.
func (c *compiler) element(name token) (*llvm.Value, *llvm.Type) {
	l := c.lookup(name)
	if !isArray(l.typ) {
		failf(name.pos, "%s is not an array", name.text)
	}
	open := c.expect("[")
	index := c.exprOf(i64)
	c.expect("]")
	// As an unsigned number, a negative index is too large.
	c.failIf(open, c.at(open).ICmp(llvm.UGE, index, i64.Int(int64(l.typ.Len()))), "index out of range")
	return c.at(open).GEP(l.typ, l.address, i64.Zero(), index).AddFlags(llvm.InBounds), l.typ.Elem(0)
}
