package llvm

import (
	"fmt"
	"strconv"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// isRecord reports whether v is written as a debug record and not as a call.
func (v *Value) isRecord() bool { return v.op.IsDebug() && v.text[0] == '#' }

// The fields of a debug instruction other than a label.
const (
	variableField   = 1
	expressionField = 2
)

// debugFieldSpans returns the place of each field of a debug instruction, without any word "metadata".
func (v *Value) debugFieldSpans() []span {
	l := lex.At(v.text, 0)
	for l.Tok != lex.Record && l.Tok != lex.Global {
		l.SkipItem()
	}
	l.Next()
	l.Next()
	spans := make([]span, 0, 8)
	for n := 0; l.More(n, ')'); n++ {
		l.AcceptWord("metadata")
		start := l.Start
		for l.Tok != ',' && l.Tok != ')' {
			l.SkipItem()
		}
		spans = append(spans, span{start, l.PrevEnd})
	}
	return spans
}

// debugFields returns the text of each field of a debug instruction. There are
// enough to index with the constants above.
func (v *Value) debugFields(buf []string) []string {
	for _, s := range v.debugFieldSpans() {
		buf = append(buf, v.text[s.start:s.end])
	}
	for len(buf) <= expressionField {
		buf = append(buf, "")
	}
	return buf
}

// debugLoc returns the text of v's source location, or "".
func (v *Value) debugLoc() string {
	if !v.isRecord() {
		return v.attachment("dbg")
	}
	fields := v.debugFields(make([]string, 0, 8))
	if v.op == DbgLabel {
		return fields[1]
	}
	return fields[len(fields)-1]
}

// describes reports whether a value of type t describes the variable of the
// DbgDeclare v in full, once that is stored at the declared address. It is
// not so if the value is smaller than the variable, or if the expression
// computes with the address.
func (v *Value) describes(t *Type, fields []string) bool {
	if v.operands != 1 || v.block == nil {
		return false
	}
	m := v.block.fn.mod
	var need uint64
	if expression := fields[expressionField]; expression != "!DIExpression()" {
		n := m.node(expression)
		switch ops := n.fields; {
		case n.kind != "!DIExpression":
			return false
		case len(ops) == 1 && ops[0] == "DW_OP_deref": // the slot holds the variable's address
			return t.kind == PointerKind
		case len(ops) == 3 && ops[0] == "DW_OP_LLVM_fragment":
			need, _ = strconv.ParseUint(ops[2], 10, 64)
		case len(ops) != 0:
			return false
		}
	}
	// A slot of type t that is declared as a whole variable holds just that.
	if slot := v.Operand(0); need == 0 && slot.op == Alloca && slot.operands == 0 && slot.elem == t {
		return true
	}
	if need == 0 {
		need = m.variableBits(fields[variableField])
	}
	return need != 0 && m.storedBits(t) >= need
}

// variableBits returns the size of a DILocalVariable, or 0 if it is unknown.
func (m *Module) variableBits(variable string) uint64 {
	t := m.node(variable).field("type")
	for range maxDepth { // typedefs and qualifiers, which may form a cycle
		n := m.node(t)
		if bits, err := strconv.ParseUint(n.field("size"), 10, 64); err == nil {
			return bits
		}
		t = n.field("baseType")
		if t == "" {
			break
		}
	}
	return 0
}

// storedBits returns how many bits a store of a scalar or a vector writes, or 0.
func (m *Module) storedBits(t *Type) uint64 {
	if t.kind != PointerKind {
		return uint64(t.Bits()+7) &^ 7
	}
	return m.layout.Bits(t)
}

// DbgValue inserts a debug instruction which says that, from here on, the
// variable of decl has the value x. decl is a DbgDeclare, a DbgAssign or another
// DbgValue, and the result is a record or a call as decl is.
//
// If x cannot describe the variable of a DbgDeclare (it is smaller, or the
// expression computes with the address), the variable is marked as unknown instead.
func (b Builder) DbgValue(decl, x *Value) *Value {
	x = b.adopt(x)
	require(decl != nil && decl.op.IsDebug() && decl.op != DbgLabel, "DbgValue: the instruction describes no variable")
	fields := decl.debugFields(make([]string, 0, 8))
	if decl.op == DbgDeclare && !decl.describes(x.typ, fields) {
		x = x.typ.Poison()
	}
	v := b.debug(DbgValue, decl.isRecord(), x, fields[variableField], fields[expressionField], decl.debugLoc())
	v.pos = decl.pos
	return v
}

// DbgDeclarePart inserts a DbgDeclare which says that a part of the variable of decl
// has moved to a slot of its own: size bytes that were at an offset from the
// declared address. It returns nil if no such part can be described.
func (b Builder) DbgDeclarePart(decl, slot *Value, offset, size uint64) *Value {
	require(decl != nil && decl.op == DbgDeclare, "DbgDeclarePart: not a DbgDeclare")
	m, fields := b.mod(), decl.debugFields(make([]string, 0, 8))
	whole := m.variableBits(fields[variableField])
	start, declared := uint64(0), whole
	switch ops := m.node(fields[expressionField]).fields; {
	case len(ops) == 3 && ops[0] == "DW_OP_LLVM_fragment":
		start, _ = strconv.ParseUint(ops[1], 10, 64)
		declared, _ = strconv.ParseUint(ops[2], 10, 64)
	case len(ops) != 0:
		return nil
	}
	if 8*offset >= declared {
		return nil
	}
	expression := "!DIExpression()"
	if bits := min(8*size, declared-8*offset); bits != whole { // a fragment must be less than the whole
		expression = fmt.Sprintf("!DIExpression(DW_OP_LLVM_fragment, %d, %d)", start+8*offset, bits)
	}
	return b.debug(DbgDeclare, decl.isRecord(), slot, fields[variableField], expression, decl.debugLoc())
}
