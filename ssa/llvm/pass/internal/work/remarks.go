package work

import (
	"fmt"
	"regexp"

	"github.com/idom-go/idom/ssa/llvm"
)

// Remarks collects what passes tell of their decisions, for those who ask.
type Remarks struct {
	Pass         string         // that is running
	Done, Missed *regexp.Regexp // the passes to hear from; nil for none
	List         []*llvm.Error
}

// WantsRemarks reports whether anyone may be listening. A pass asks before it spends time on a remark.
func (c *Context) WantsRemarks() bool { return c.Remarks.Done != nil || c.Remarks.Missed != nil }

// Remarkf tells of a change at an instruction, which must still be in the function.
func (c *Context) Remarkf(at *llvm.Value, format string, args ...any) {
	c.remark(c.Remarks.Done, "remark", at, format, args)
}

// Missedf tells why there is no change at an instruction.
func (c *Context) Missedf(at *llvm.Value, format string, args ...any) {
	c.remark(c.Remarks.Missed, "missed", at, format, args)
}

func (c *Context) remark(wanted *regexp.Regexp, kind string, at *llvm.Value, format string, args []any) {
	if r := &c.Remarks; wanted != nil && wanted.MatchString(r.Pass) {
		r.List = append(r.List, messageAt(at, fmt.Sprintf("%s: %s [%s]", kind, fmt.Sprintf(format, args...), r.Pass)))
	}
}

// messageAt prefers the program's source to the module.
func messageAt(at *llvm.Value, message string) *llvm.Error {
	p, ok := at.SourcePosition()
	if !ok {
		p = at.Position()
	}
	return &llvm.Error{File: p.File, Line: p.Line, Col: max(p.Col, 1), Msg: message}
}
