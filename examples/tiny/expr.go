package main

import (
	"math"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// An expression may add blocks, as && and a bounds check do. So a builder from
// c.at is good only until the next operand is compiled.

var precedence = map[string]int{
	"||": 1, "&&": 2,
	"==": 3, "!=": 3, "<": 3, "<=": 3, ">": 3, ">=": 3,
	"+": 4, "-": 4, "*": 5, "/": 5, "%": 5,
}

// The instruction for each operator, by the type of its operands.
var (
	arithmetic = map[*llvm.Type]map[string]llvm.Op{
		i64:    {"+": llvm.Add, "-": llvm.Sub, "*": llvm.Mul, "/": llvm.SDiv, "%": llvm.SRem},
		double: {"+": llvm.FAdd, "-": llvm.FSub, "*": llvm.FMul, "/": llvm.FDiv},
	}
	comparisons = map[*llvm.Type]map[string]llvm.Predicate{
		i1:     {"==": llvm.EQ, "!=": llvm.NE},
		i64:    {"==": llvm.EQ, "!=": llvm.NE, "<": llvm.SLT, "<=": llvm.SLE, ">": llvm.SGT, ">=": llvm.SGE},
		double: {"==": llvm.FloatOEQ, "!=": llvm.FloatUNE, "<": llvm.FloatOLT, "<=": llvm.FloatOLE, ">": llvm.FloatOGT, ">=": llvm.FloatOGE},
	}
)

// value compiles an expression of any scalar type.
func (c *compiler) value() *llvm.Value { return c.expr(1) }

// exprOf compiles an expression that must have type t.
func (c *compiler) exprOf(t *llvm.Type) *llvm.Value {
	start := c.peek()
	v := c.value()
	requireType(start, v.Type(), t)
	return v
}

// expr compiles an expression whose operators have at least the given precedence.
func (c *compiler) expr(least int) *llvm.Value {
	x := c.operand()
	for precedence[c.peek().kind] >= least {
		op := c.next()
		if op.kind == "&&" || op.kind == "||" {
			x = c.shortCircuit(op, x)
		} else {
			x = c.binary(op, x, c.expr(precedence[op.kind]+1))
		}
	}
	return x
}

// shortCircuit compiles the right side of && or ||, which runs only if x leaves the result open.
func (c *compiler) shortCircuit(op token, x *llvm.Value) *llvm.Value {
	requireType(op, x.Type(), i1)
	result := c.fn.NewVariable(i1, "result")
	c.at(op).Assign(result, x)
	right, done := c.fn.AddBlock("right"), c.fn.AddBlock("decided")
	if op.kind == "&&" {
		c.at(op).CondBr(x, right, done)
	} else {
		c.at(op).CondBr(x, done, right)
	}

	c.block = right
	y := c.expr(precedence[op.kind] + 1)
	requireType(op, y.Type(), i1)
	c.at(op).Assign(result, y)
	c.at(op).Br(done)

	c.block = done
	return c.at(op).Read(result)
}

func (c *compiler) binary(op token, x, y *llvm.Value) *llvm.Value {
	t := x.Type()
	if y.Type() != t {
		failf(op.pos, "%s cannot mix %s and %s", op.text, typeName(t), typeName(y.Type()))
	}
	if pred, ok := comparisons[t][op.kind]; ok {
		if t == double {
			return c.at(op).FCmp(pred, x, y)
		}
		return c.at(op).ICmp(pred, x, y)
	}
	opcode, ok := arithmetic[t][op.kind]
	if !ok {
		failf(op.pos, "%s does not apply to %s", op.text, typeName(t))
	}
	if opcode == llvm.SDiv || opcode == llvm.SRem {
		c.checkDivision(op, x, y)
	}
	return c.at(op).Binary(opcode, x, y)
}

// checkDivision stops the program in the two cases that LLVM leaves undefined.
func (c *compiler) checkDivision(op token, x, y *llvm.Value) {
	if n, isConst := y.Int64(); isConst && n > 0 {
		return
	}
	c.failIf(op, c.at(op).ICmp(llvm.EQ, y, i64.Zero()), "division by zero")
	b := c.at(op)
	overflows := b.Binary(llvm.And, b.ICmp(llvm.EQ, x, i64.Int(math.MinInt64)), b.ICmp(llvm.EQ, y, i64.Int(-1)))
	c.failIf(op, overflows, "division overflows")
}

func (c *compiler) operand() *llvm.Value {
	defer c.nest()()
	t := c.next()
	switch t.kind {
	case "number":
		return number(t)
	case "true", "false":
		return c.fn.Bool(t.kind == "true")
	case "name":
		return c.named(t)
	case "int", "float", "sqrt":
		return c.builtin(t)
	case "(":
		x := c.value()
		c.expect(")")
		return x
	case "!":
		x := c.operand()
		requireType(t, x.Type(), i1)
		return c.at(t).Binary(llvm.Xor, x, c.fn.Bool(true))
	case "-":
		x := c.operand()
		if x.Type() == double {
			return c.at(t).FNeg(x)
		}
		return c.binary(t, x.Type().Zero(), x)
	}
	expected("an expression", t)
	return nil
}

func number(t token) *llvm.Value {
	if n, err := strconv.ParseInt(t.text, 10, 64); err == nil {
		return i64.Int(n)
	}
	x, err := strconv.ParseFloat(t.text, 64)
	if err != nil || !strings.ContainsAny(t.text, ".eE") {
		failf(t.pos, "the number is too large")
	}
	return double.Float(x)
}

// named compiles an operand that starts with a name.
func (c *compiler) named(name token) *llvm.Value {
	switch c.peek().kind {
	case "(":
		result := c.call(name)
		if result.Type() == void {
			failf(name.pos, "%s returns no value", name.text)
		}
		return result
	case "[":
		address, t := c.element(name)
		return c.at(name).Load(t, address)
	}
	return c.at(name).Read(c.scalar(name))
}
