package llvm

import (
	"cmp"
	"fmt"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
)

// checkCalls checks the attributes of each call, and each call of an intrinsic against the table.
func (f *Func) checkCalls() *fault.Fault {
	for v := range f.Instrs() {
		if !v.op.IsCall() {
			continue
		}
		for _, attrs := range append([]*attrSet{v.form.head, v.form.tail}, v.form.args...) {
			if attrs.fault != nil {
				return v.faultf("%s", attrs.fault.Msg)
			}
		}
		c := v.CallSite()
		if problem := cmp.Or(c.attrProblem(), f.mod.intrinsicProblem(v.Intrinsic(), &c)); problem != "" {
			return v.faultf("%s", problem)
		}
	}
	return nil
}

// intrinsicProblem checks a call of the intrinsic with this name, if that is not "".
// As in LLVM, a wrong declaration does no harm while nothing calls it.
func (m *Module) intrinsicProblem(name string, c *CallSite) string {
	if name == "" {
		return ""
	}
	callee := c.Callee.excerpt()
	if sym := c.Callee.sym; sym != nil && !agree(sym.Type(), c.Type) {
		return mismatch("the type of a call of "+callee, sym.Type(), c.Type)
	}
	row := intrinsic.Lookup(name)
	h := m.matchIntrinsic(row, c.Type)
	if h == nil {
		for _, former := range intrinsic.Former(name) {
			h = cmp.Or(h, m.matchIntrinsic(former, c.Type))
		}
	}
	if h == nil {
		return fmt.Sprintf("%s cannot have type %s: it is %s", callee, c.Type.excerpt(), row)
	}
	for i, attrs := range h.paramAttrs {
		if arg := c.Args[i]; attrs.says("immarg") && arg.op != ConstInt && arg.op != Zero && !arg.isFloatLiteral() {
			return fmt.Sprintf("argument %d of %s must be a number, not %s", i+1, callee, arg.excerpt())
		}
	}
	return ""
}

// matchIntrinsic returns the declaration of type t that a row stands for, or nil if there is none.
func (m *Module) matchIntrinsic(row *intrinsic.Row, t *Type) *header {
	types := row.Types()
	if len(types) != 1+len(t.fields) {
		return nil
	}
	// Each overloaded type stands alone as the result or some parameter, and is read off there.
	overloads := make([]*Type, len(row.Overloads))
	for i, actual := range append([]*Type{t.elem}, t.fields...) {
		if types[i][0] == '$' {
			overloads[types[i][1]-'0'] = actual
		}
	}
	if !canOverload(row, overloads) {
		return nil
	}
	if h := m.intrinsicHeader(row, overloads); agree(h.typ, t) {
		return h
	}
	return nil
}
