package main

import "github.com/idom-go/idom/ssa/llvm"

// call compiles the arguments after the name of a function, and the call.
func (c *compiler) call(name token) *llvm.Value {
	callee := c.funcs[name.text]
	if callee == nil {
		failf(name.pos, "there is no function %s", name.text)
	}
	var args []*llvm.Value
	c.expect("(")
	c.list(")", func() {
		if len(args) == len(callee.params) {
			failf(c.peek().pos, "too many arguments for %s", name.text)
		}
		args = append(args, c.argument(callee.params[len(args)].typ))
	})
	if len(args) < len(callee.params) {
		failf(name.pos, "too few arguments for %s", name.text)
	}
	return c.at(name).Call(callee.Symbol(), args...)
}

// argument compiles an argument of type t. An array is passed by its address.
func (c *compiler) argument(t *llvm.Type) *llvm.Value {
	if !isArray(t) {
		return c.exprOf(t)
	}
	name := c.expect("name")
	array := c.lookup(name)
	requireType(name, array.typ, t)
	return array.address
}

// builtin compiles float(n), int(x) or sqrt(x).
func (c *compiler) builtin(name token) *llvm.Value {
	takes := double
	if name.kind == "float" {
		takes = i64
	}
	c.expect("(")
	x := c.exprOf(takes)
	c.expect(")")
	switch b := c.at(name); name.kind {
	case "float":
		return b.Cast(llvm.SIToFP, x, double)
	case "int": // a plain FPToSI gives poison for a float that is out of range
		return b.Call(c.mod.Intrinsic("llvm.fptosi.sat", i64, double), x)
	default:
		return b.Call(c.mod.Intrinsic("llvm.sqrt", double), x)
	}
}
