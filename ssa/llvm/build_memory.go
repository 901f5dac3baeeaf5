package llvm

import (
	"fmt"
	"math/bits"
	"strconv"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// alignment returns the text that gives an access the ABI's alignment for t, and that as Value.align has it.
func (b Builder) alignment(t *Type) (piece, uint8) {
	if !t.Sized() {
		return piece{}, 0
	}
	align := b.mod().layout.Align(t)
	return piece{text: ", align " + strconv.FormatUint(align, 10)}, uint8(bits.Len64(align))
}

// Alloca inserts a stack slot for one t. Those of the entry block are the ones that passes promote.
func (b Builder) Alloca(t *Type) *Value { return b.AllocaIn(b.mod().layout.spec.AllocaSpace, t, nil) }

// AllocaArray inserts a stack slot for count of t.
func (b Builder) AllocaArray(t *Type, count *Value) *Value {
	require(count != nil, "the operand is nil")
	return b.AllocaIn(b.mod().layout.spec.AllocaSpace, t, count)
}

// AllocaIn is like [Builder.AllocaArray], in any address space. A nil count is one.
func (b Builder) AllocaIn(addrSpace int, t *Type, count *Value) *Value {
	m := b.mod()
	text, align := b.alignment(m.own(t))
	if addrSpace != 0 {
		text.text += "," + string(appendAddrSpace(nil, uint64(addrSpace)))
	}
	var counted piece
	if count != nil {
		counted = typed(", ", count)
	}
	v := b.make(Alloca, m.PointerType(t, addrSpace), piece{text: "alloca " + t.text}, counted, text)
	v.elem, v.align = t, align
	return b.insert(v)
}

// Load inserts the reading of a t, with the alignment that the data layout gives t.
func (b Builder) Load(t *Type, address *Value) *Value {
	text, align := b.alignment(b.mod().own(t))
	v := b.make(Load, t, typed("load "+t.text+", ", address), text)
	v.align = align
	return b.insert(v)
}

// Store inserts the writing of x, with the alignment that the data layout gives its type.
func (b Builder) Store(x, address *Value) *Value {
	first := typed("store ", x)
	text, align := b.alignment(x.typ)
	v := b.make(Store, voidType, first, typed(", ", address), text)
	v.align = align
	return b.insert(v)
}

// GEP inserts a getelementptr. The first index steps over whole elements of type
// elem from base, and each other goes into one. That of a struct is a constant i32.
func (b Builder) GEP(elem *Type, base *Value, indices ...*Value) *Value {
	pieces := append(make([]piece, 0, 4), typed("getelementptr "+b.mod().own(elem).text+", ", base))
	for _, index := range indices {
		pieces = append(pieces, typed(", ", index))
	}
	v := b.make(GetElementPtr, b.mod().addressType(elem, base, indices), pieces...)
	v.elem = elem
	return b.insert(v)
}

// FieldAddr inserts the address of field i of the struct of type t at base.
func (b Builder) FieldAddr(t *Type, base *Value, i int) *Value {
	v := b.GEP(t, base, IntType(32).Int(0), IntType(32).Int(int64(i)))
	v.AddFlags(InBounds)
	return v
}

func (m *Module) addressType(elem *Type, base *Value, indices []*Value) *Type {
	t, problem := m.maker().addressOf(m.own(elem), base, indices)
	require(problem == "", problem)
	return t
}

// addressOf returns the type of a getelementptr, or what is wrong with it.
func (tm *typeMaker) addressOf(elem *Type, base *Value, indices []*Value) (t *Type, problem string) {
	pointer, model := base.typ.scalar(), base.typ
	if pointer.kind != PointerKind {
		return nil, "getelementptr needs a pointer, not " + fault.Excerpt(base.typ.text)
	}
	for n, index := range indices {
		if index.typ.scalar().kind != IntKind {
			return nil, "getelementptr needs integer indexes, not " + fault.Excerpt(index.typ.text)
		}
		if index.typ.kind == VectorKind {
			model = index.typ
		}
		if n == 0 { // the first index steps over whole elements
			continue
		}
		inner := elem.Elem(fieldIndex(index))
		if inner == nil {
			problem := fmt.Sprintf("the index %s %s selects no element of %s", index.typ, index, fault.Excerpt(elem.text))
			if elem.kind == StructKind && fieldIndex(index) < 0 {
				problem += ": the index of a field must be a constant i32"
			}
			return nil, problem
		}
		elem = inner
	}
	if pointer.elem != nil {
		pointer = tm.pointerTo(elem, pointer.size)
	}
	return tm.shapedLike(model, pointer), ""
}

// VAArg inserts the reading of the next variadic argument, of type t.
func (b Builder) VAArg(list *Value, t *Type) *Value {
	return b.build(VAArg, t, typed("va_arg ", list), piece{text: ", " + b.mod().own(t).text})
}

// SetAlign changes the alignment, in bytes, of an alloca or a memory access.
func (v *Value) SetAlign(align uint64) {
	require(Alloca <= v.op && v.op <= AtomicRMW && v.op != Fence, "SetAlign: not an alloca or a memory access")
	requireAlignment(align)
	if align == v.Align() {
		return
	}
	v.touch()
	start, end := v.alignmentSpan()
	v.replaceText(start, end, ", align "+strconv.FormatUint(align, 10))
	v.align = uint8(bits.Len64(align))
}

// alignmentSpan returns where ", align N" is in the text, or would go.
func (v *Value) alignmentSpan() (start, end int) {
	l := lex.At(v.text, v.operandsEnd())
	for ; l.Tok != lex.EOF; l.SkipItem() {
		if l.Tok != ',' {
			continue
		}
		if next := l.Peek(); next.IsWord("align") {
			return l.Start, next.Peek().End
		} else if next.IsWord("addrspace") {
			return l.Start, l.Start
		}
	}
	return len(v.text), len(v.text)
}

// operandsEnd returns where the last slot ends in the text.
func (v *Value) operandsEnd() int {
	if len(v.slots) == 0 {
		return 0
	}
	return int(v.slots[len(v.slots)-1].end)
}
