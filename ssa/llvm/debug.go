package llvm

import (
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// isRecord reports whether v is written as a debug record and not as a call.
func (v *Value) isRecord() bool { return v.op.IsDebug() && v.text[0] == '#' }

// The fields of a debug instruction other than a label.
const (
	variableField   = 1
	expressionField = 2
)

// debugFields returns the text of each field of a debug instruction. There are
// enough to index with the constants above.
func (v *Value) debugFields(buf []string) []string {
	l := lex.At(v.text, 0)
	for l.Tok != lex.Record && l.Tok != lex.Global {
		l.SkipItem()
	}
	l.Next()
	buf = l.Fields(buf)
	for i, field := range buf {
		buf[i] = strings.TrimSpace(strings.TrimPrefix(field, "metadata"))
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
	for range lex.MaxDepth { // typedefs and qualifiers, which may form a cycle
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
	bits := m.layoutNumber("p:", m.layoutNumber("p0:", 64))
	return m.layoutNumber("p"+strconv.Itoa(t.AddrSpace())+":", bits)
}

// DbgValue inserts a debug instruction which says that, from here on, the
// variable of decl has the value x. decl is a DbgDeclare, a DbgAssign or another
// DbgValue, and the result is a record or a call as decl is.
//
// If x cannot describe the variable of a DbgDeclare (it is smaller, or the
// expression computes with the address), the variable is marked as unknown instead.
func (b Builder) DbgValue(decl, x *Value) *Value {
	require(decl.op.IsDebug() && decl.op != DbgLabel, "DbgValue: the instruction describes no variable")
	block, at := b.position()
	f := block.fn
	fields := decl.debugFields(make([]string, 0, 8))
	variable, expression := fields[variableField], fields[expressionField]
	if decl.op == DbgDeclare && !decl.describes(x.typ, fields) {
		x = f.Poison(x.typ)
	}
	var v *Value
	if decl.isRecord() {
		v = f.compose(DbgValue, voidType, 1, piece{"#dbg_value(" + x.typ.text + " ", x},
			piece{text: ", " + variable + ", " + expression + ", " + fields[len(fields)-1] + ")"})
	} else {
		f.mod.needDbgValue.Store(true)
		v = f.compose(DbgValue, voidType, 1, piece{"call void @llvm.dbg.value(metadata " + x.typ.text + " ", x},
			piece{text: ", metadata " + variable + ", metadata " + expression + ")"})
	}
	v.pos = decl.pos
	block.insert(v, at)
	if !v.isRecord() {
		v.CopyDebugLoc(decl)
	}
	return v
}
