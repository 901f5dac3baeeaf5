package main

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/idom-go/idom/ssa/llvm"
)

// This file has all that a program needs of the C library.

// defineEntryPoint adds C's main, which calls the program's.
func (c *compiler) defineEntryPoint(main *function) {
	b := llvm.AtEnd(c.mod.NewFunc("main", c.mod.FuncType(i32)).Entry())
	b.Call(main.Symbol())
	b.Ret(i32.Zero())
}

// cString returns the address of a constant that holds text and a zero byte.
func (c *compiler) cString(text string) *llvm.Value {
	if c.strings[text] == nil {
		data := c.mod.Bytes(text + "\x00")
		global := c.mod.NewGlobal(c.mod.UniqueName(".str"), data.Type(), data)
		global.SetProperties(llvm.Properties{Linkage: llvm.LinkagePrivate, Constant: true})
		c.strings[text] = global
	}
	return c.strings[text].Addr()
}

// printStatement compiles a list of strings and values into one call of printf.
func (c *compiler) printStatement(keyword token) {
	var verbs []string
	var args []*llvm.Value
	c.list(";", func() {
		verb, arg := c.printItem()
		verbs, args = append(verbs, verb), append(args, arg)
	})
	format := c.cString(strings.Join(verbs, " ") + "\n")
	printf := c.mod.Declare("printf", c.mod.VariadicFuncType(i32, c.mod.PtrType()))
	c.at(keyword).Call(printf, append([]*llvm.Value{format}, args...)...)
}

func (c *compiler) printItem() (verb string, arg *llvm.Value) {
	start := c.peek()
	if c.accept("string") {
		text, err := strconv.Unquote(start.text)
		if err != nil || !utf8.ValidString(start.text) || strings.Contains(text, "\x00") {
			failf(start.pos, "the string has a bad escape, or is not UTF-8")
		}
		return "%s", c.cString(text)
	}
	switch v := c.value(); v.Type() {
	case i64:
		return "%lld", v
	case double:
		return "%.10g", v
	default:
		return "%s", c.at(start).Select(v, c.cString("true"), c.cString("false"))
	}
}

// failIf makes the program stop with a message if cond holds when it runs.
func (c *compiler) failIf(at token, cond *llvm.Value, message string) {
	failed, ok := c.fn.AddBlock("failed"), c.fn.AddBlock("ok")
	c.at(at).CondBr(cond, failed, ok)

	c.block = failed
	dprintf := c.mod.Declare("dprintf", c.mod.VariadicFuncType(i32, i32, c.mod.PtrType()))
	exit := c.mod.Declare("exit", c.mod.FuncType(void, i32))
	b, stderr := c.at(at), i32.Int(2)
	b.Call(dprintf, stderr, c.cString("%s\n"), c.cString(fmt.Sprintf("%s: %s", at.pos, message)))
	b.Call(exit, i32.Int(1))
	b.Unreachable()
	c.block = ok
}
