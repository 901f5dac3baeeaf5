package main

import "github.com/idom-go/idom/ssa/llvm"

// statements compiles what a pair of braces holds, and returns the closing one.
func (c *compiler) statements() token {
	c.expect("{")
	for c.peek().kind != "}" {
		c.statement()
	}
	return c.next()
}

// scoped is like statements, but opens a scope.
func (c *compiler) scoped() token {
	open := c.peek().pos
	c.scope = newScope(c.scope, c.debug.Block(c.scope.debug, open.Line, open.Col))
	end := c.statements()
	c.scope = c.scope.outer
	return end
}

func (c *compiler) statement() {
	defer c.nest()()
	switch t := c.next(); t.kind {
	case "if":
		c.ifStatement(t)
	case "while":
		c.whileStatement(t)
	case "var":
		c.varStatement()
	case "return":
		c.returnStatement(t)
	case "print":
		c.printStatement(t)
	case "name":
		c.assignmentOrCall(t)
	default:
		expected("a statement", t)
	}
}

func (c *compiler) ifStatement(keyword token) {
	cond := c.exprOf(i1)
	then, otherwise, done := c.fn.AddBlock("then"), c.fn.AddBlock("else"), c.fn.AddBlock("endif")
	c.at(keyword).CondBr(cond, then, otherwise)

	c.block = then
	end := c.scoped()
	c.at(end).Br(done)

	c.block = otherwise
	if c.accept("else") {
		if c.peek().kind == "if" {
			c.statement()
		} else {
			c.scoped()
		}
	}
	llvm.AtEnd(c.block).Br(done) // without a position, since it may stand for no text
	c.block = done
}

func (c *compiler) whileStatement(keyword token) {
	test, body, done := c.fn.AddBlock("while"), c.fn.AddBlock("do"), c.fn.AddBlock("done")
	c.at(keyword).Br(test)

	c.block = test
	cond := c.exprOf(i1)
	c.at(keyword).CondBr(cond, body, done)

	c.block = body
	end := c.scoped()
	c.at(end).Br(test)
	c.block = done
}

func (c *compiler) varStatement() {
	name := c.expect("name")
	if c.accept("=") {
		v := c.value()
		c.declare(name, v.Type(), v, 0)
	} else if t := c.anyType(); isArray(t) {
		c.declare(name, t, c.newArray(name, t), 0)
	} else {
		c.declare(name, t, t.Zero(), 0)
	}
	c.expect(";")
}

func (c *compiler) returnStatement(keyword token) {
	var result *llvm.Value
	if c.fn.result != void {
		result = c.exprOf(c.fn.result)
	}
	c.expect(";")
	c.at(keyword).Ret(result)
	// What follows cannot run, but it is still checked, and so needs a block.
	c.block = c.fn.AddBlock("dead")
}

func (c *compiler) assignmentOrCall(name token) {
	switch c.peek().kind {
	case "(":
		c.call(name)
	case "[":
		address, t := c.element(name)
		c.expect("=")
		v := c.exprOf(t)
		c.at(name).Store(v, address)
	default:
		x := c.scalar(name)
		c.expect("=")
		v := c.exprOf(x.Type())
		c.at(name).Assign(x, v)
	}
	c.expect(";")
}
