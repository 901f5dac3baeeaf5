package llvm

import (
	"fmt"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// checkConstants checks each constant that the instructions of f use, once.
func (f *Func) checkConstants() *fault.Fault {
	checked := map[*Value]bool{}
	for v := range f.Instrs() {
		for i := range v.slots {
			c := v.slots[i].val
			if c.op != OtherConst && c.op != Global || checked[c] {
				continue
			}
			checked[c] = true
			if bad := f.mod.checkConstant(c); bad != nil && !bad.Unsupported {
				return v.faultf("%s", bad.Msg)
			}
		}
	}
	return nil
}

// checkConstant checks the types inside a constant, which the parser leaves as
// text. The position of the fault is one in that text.
func (m *Module) checkConstant(c *Value) *fault.Fault {
	if c.op != OtherConst && c.op != Global {
		return nil
	}
	return fault.Catch(func() { constantChecker{m.constantParser(c.text, 0)}.constant(c.typ) })
}

// A constantChecker reads a constant in one pass, and gives up at its first fault.
// Value.Elem and Value.Expr would read each part again for each bracket around it.
type constantChecker struct{ *parser }

// constant consumes a constant that must have type t.
func (c constantChecker) constant(t *Type) *Value {
	start, problem := c.Start, ""
	switch {
	case lex.CloserOf(c.Tok) != lex.EOF:
		problem = c.aggregate(t)
	case c.IsWord("splat"):
		problem = c.splat(t)
	case c.IsWord("ptrauth"):
		problem = c.signedPointer(t)
	case c.Tok == lex.Word && isCheckedExpression(opcode(c.Text())):
		problem = c.expression(t)
	default:
		v := c.constantValue(t)
		failAt(start, v.leafProblem())
		return v
	}
	failAt(start, problem)
	return c.f.constant(OtherConst, t, 0, c.Since(start))
}

func failAt(pos int, problem string) {
	if problem != "" {
		panic(fault.At(pos, "%s", problem))
	}
}

func (c constantChecker) typed() *Value { return c.constant(c.valueType()) }

// list consumes one or more typed constants with commas between them.
func (c constantChecker) list() (values []*Value) {
	for more := true; more; more = c.Accept(',') {
		c.AcceptWord("inrange") // as LLVM 14 places it
		values = append(values, c.typed())
	}
	return values
}

func mismatch(what string, want, got *Type) string {
	if agree(got, want) {
		return ""
	}
	return fmt.Sprintf("%s must be %s, not %s", what, fault.Excerpt(want.String()), fault.Excerpt(got.String()))
}

func (c constantChecker) aggregate(t *Type) string {
	kind, packed := ArrayKind, false
	switch {
	case c.atStruct():
		kind, packed = StructKind, c.Accept('<')
	case c.Tok == '<':
		kind = VectorKind
	case c.Tok != '[':
		c.Expected("a value")
	}
	if kind != t.kind || packed != t.packed || t.scalable || t.Opaque() {
		return "these brackets do not suit a constant of type " + fault.Excerpt(t.String())
	}
	closing, n := lex.CloserOf(c.Tok), 0
	for c.Next(); c.More(n, closing); n++ {
		start := c.Start
		if got, want := c.typed().typ, t.Elem(n); want != nil && !agree(got, want) {
			failAt(start, mismatch(fmt.Sprintf("element %d of %s", n, fault.Excerpt(t.String())), want, got))
		}
	}
	if packed {
		c.Expect('>')
	}
	if uint64(n) != t.Len() {
		return fmt.Sprintf("%s has %d elements, not %d", fault.Excerpt(t.String()), t.Len(), n)
	}
	return ""
}

func (c constantChecker) splat(t *Type) string {
	if t.kind != VectorKind {
		return "a splat is a vector, not " + fault.Excerpt(t.String())
	}
	c.Next()
	c.Expect('(')
	elem := c.typed()
	c.Expect(')')
	return mismatch("the element of the splat", t.elem, elem.typ)
}

func (c constantChecker) signedPointer(t *Type) string {
	c.Next()
	c.Expect('(')
	operands := c.list()
	c.Expect(')')
	want := []*Type{t, IntType(32), IntType(64), ptrType, ptrType}
	if t.kind != PointerKind || len(operands) < 2 || len(operands) > len(want) {
		return "ptrauth signs a pointer with a key, and perhaps with discriminators"
	}
	for i, operand := range operands {
		if i < 3 && !agree(operand.typ, want[i]) || operand.typ.kind != want[i].kind {
			return mismatch(fmt.Sprintf("operand %d of ptrauth", i+1), want[i], operand.typ)
		}
	}
	return ""
}

// isCheckedExpression leaves out the rare forms, such as the select and the icmp of older LLVMs.
func isCheckedExpression(op Op) bool { return op == GetElementPtr || op.IsCast() || op.IsBinary() }

// expression consumes a constant expression, whose result must have type t.
func (c constantChecker) expression(t *Type) (problem string) {
	op := opcode(c.Text())
	for c.Next(); c.Tok == lex.Word; {
		if c.IsWord("inrange") {
			c.SkipAttr()
		} else {
			c.Next()
		}
	}
	c.Expect('(')
	var result *Type
	switch {
	case op == GetElementPtr:
		result, problem = c.address()
	case op.IsCast():
		result, problem = c.cast(op)
	default:
		result, problem = c.binary(op)
	}
	c.Expect(')')
	if problem != "" {
		return problem
	}
	return mismatch("the result of this "+op.String(), t, result)
}

func (c constantChecker) address() (result *Type, problem string) {
	elem := c.parseType()
	c.Expect(',')
	operands := c.list()
	result, problem = c.addressOf(elem, operands[0], operands[1:])
	for _, operand := range operands {
		if problem == "" && operand.typ.kind == VectorKind && !sameShape(operand.typ, result) {
			problem = "getelementptr needs vectors of one length"
		}
	}
	return result, problem
}

func (c constantChecker) cast(op Op) (result *Type, problem string) {
	from := c.typed().typ
	c.ExpectWord("to")
	result = c.valueType()
	return result, castProblem(op, from, result)
}

func (c constantChecker) binary(op Op) (result *Type, problem string) {
	result = c.typed().typ
	c.Expect(',')
	second := c.typed().typ
	if op <= Xor && result.scalar().kind != IntKind {
		return result, fmt.Sprintf("%s needs integers, not %s", op, fault.Excerpt(result.String()))
	}
	return result, mismatch("the second operand of "+op.String(), result, second)
}

// leafProblem checks a constant that has no others inside it.
func (v *Value) leafProblem() string {
	switch {
	case v.sym != nil && v.sym.header().AddrSpace != v.typ.AddrSpace():
		return fmt.Sprintf("%s is in address space %d, not %d", fault.Excerpt(v.String()), v.sym.header().AddrSpace, v.typ.AddrSpace())
	case v.op != OtherConst:
	case v.isFloatLiteral():
		if !v.fitsItsType() {
			return fmt.Sprintf("%s is not exactly a value of type %s; write the nearest one in hexadecimal", fault.Excerpt(v.text), v.typ)
		}
	case strings.HasPrefix(v.text, `c"`):
		data := spell.Unquote(v.text[1:])
		if v.typ.kind != ArrayKind || v.typ.elem != IntType(8) || v.typ.size != uint64(len(data)) {
			return fmt.Sprintf("this string has type [%d x i8], not %s", len(data), fault.Excerpt(v.typ.String()))
		}
	case v.typ.kind != PointerKind && isAddressWord(v.text[:spell.EndOfName(v.text, 0)]):
		return fmt.Sprintf("%s is a pointer, not %s", fault.Excerpt(v.String()), fault.Excerpt(v.typ.String()))
	}
	return ""
}

func isAddressWord(word string) bool {
	return word == "blockaddress" || word == "dso_local_equivalent" || word == "no_cfi"
}
