package main

import (
	"fmt"
	"strconv"

	"github.com/idom-go/idom/ssa/llvm"
)

var (
	i1     = llvm.IntType(1)
	i8     = llvm.IntType(8)
	i32    = llvm.IntType(32)
	i64    = llvm.IntType(64)
	double = llvm.DoubleType()
	void   = llvm.VoidType()
)

// Each type of tiny is a different type of LLVM, so the compiler needs none of its own.
var scalarTypes = map[string]*llvm.Type{"int": i64, "float": double, "bool": i1}

// maxArrayLen keeps an array well within the stack.
const maxArrayLen = 100_000

func (c *compiler) scalarType() *llvm.Type {
	t := c.next()
	if scalarTypes[t.kind] == nil {
		expected("int, float or bool", t)
	}
	return scalarTypes[t.kind]
}

func (c *compiler) anyType() *llvm.Type {
	if !c.accept("[") {
		return c.scalarType()
	}
	length := c.expect("number")
	n, err := strconv.Atoi(length.text)
	if err != nil || n < 1 || n > maxArrayLen {
		failf(length.pos, "an array has from 1 to %d elements", maxArrayLen)
	}
	c.expect("]")
	return c.mod.ArrayType(c.scalarType(), n)
}

func isArray(t *llvm.Type) bool { return t.Kind() == llvm.ArrayKind }

// typeName returns t as tiny spells it.
func typeName(t *llvm.Type) string {
	if isArray(t) {
		return fmt.Sprintf("[%d]%s", t.Len(), typeName(t.Elem(0)))
	}
	return map[*llvm.Type]string{i64: "int", double: "float", i1: "bool"}[t]
}

// requireType reports a mistake of the program before the builder, which would panic, sees it.
func requireType(at token, got, want *llvm.Type) {
	if got != want {
		failf(at.pos, "expected %s but found %s", typeName(want), typeName(got))
	}
}

// debugType describes t to debuggers. For void it is the nil node.
func (c *compiler) debugType(t *llvm.Type) llvm.MDNode {
	switch t {
	case void:
		return llvm.MDNode{}
	case i64:
		return c.debug.BasicType("int", 64, "signed")
	case double:
		return c.debug.BasicType("float", 64, "float")
	case i1:
		return c.debug.BasicType("bool", 8, "boolean")
	}
	return c.debug.ArrayType(c.debugType(t.Elem(0)), int(t.Len()))
}
