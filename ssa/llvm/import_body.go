package llvm

import (
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// body returns a copy of a function for the symbol s of the other module.
func (im *Importer) body(old *Func, s *Symbol) *Func {
	f := &Func{mod: im.to, sym: s, mem: new(arena), result: im.typ(old.result)}
	copies := make([]*Value, old.NumValues())
	for v := range old.Instrs() { // first, since the type of a callee may say what a struct is called there
		if callee := v.Callee(); callee != nil && callee.sym != nil {
			im.counterpart(callee.sym)
		}
	}
	for _, param := range old.params {
		copies[param.id] = f.newValue(Param, im.typ(param.typ))
		copies[param.id].name = param.name
		f.params = append(f.params, copies[param.id])
	}
	for b := range old.Blocks() {
		block := im.block(b, f)
		copies[b.label.id] = &block.label
		for v := range b.Instrs() {
			if copies[v.id] = im.instruction(v, f); copies[v.id] != nil {
				block.insert(copies[v.id], nil)
			}
		}
	}
	// Debug info comes last, when the code has brought its symbols along.
	for _, isDebug := range []bool{false, true} {
		for v := range old.Instrs() {
			if v.op.IsDebug() == isDebug && copies[v.id] != nil {
				im.operands(v, copies)
			}
		}
	}
	return f
}

func (im *Importer) block(old *Block, f *Func) *Block {
	b := f.allocBlock()
	f.place(b, f.last)
	b.label.name, b.takenAs = old.label.name, old.takenAs
	if old.fn.takenBlocks[old.takenAs] == old {
		b.label.name = spell.FromKey(im.labelKey(old))
		b.markTaken()
		f.sym.taken = append(f.sym.taken, blockAddress{label: b.takenAs})
	}
	return b
}

// labelKey returns the key of the copy of a block whose address is taken. Its number would not last, so it gets a name.
func (im *Importer) labelKey(b *Block) string {
	if b.label.name != "" {
		return b.labelKey()
	}
	prefix, known := im.labelPrefixes[b.fn]
	if !known {
		for prefix = "target."; b.fn.hasNameWithPrefix(prefix); {
			prefix += "_"
		}
		im.labelPrefixes[b.fn] = prefix
	}
	return prefix + strconv.Itoa(int(b.id))
}

func (f *Func) hasNameWithPrefix(prefix string) (found bool) {
	f.eachLocal(func(v *Value) { found = found || strings.HasPrefix(spell.Unquote(v.name), prefix) })
	return found
}

// instruction returns a copy that has no operands yet, or nil for debug info that the other module cannot hold.
func (im *Importer) instruction(old *Value, f *Func) *Value {
	isConverted := old.op.IsDebug() && im.usesRecords(old) != old.isRecord()
	if isConverted && (old.op == DbgOther || old.location == 0) {
		return nil
	}
	v := f.bareCopy(old)
	v.name, v.pos = old.name, 0
	v.typ, v.elem = im.typ(old.typ), im.typ(old.elem)
	v.form = im.form(old.form)
	if isConverted {
		v.flags, v.elem = 0, nil
		v.attachments = nil
	}
	return v
}

func (im *Importer) operands(old *Value, copies []*Value) {
	v := copies[old.id]
	v.fn.reserveSlots(v, len(old.slots))
	for i := range old.slots {
		operand := old.slots[i].val
		own := copies[operand.id]
		switch {
		case own != nil:
		case old.op.IsDebug():
			own = im.described(operand)
		default:
			own = im.constant(operand)
		}
		if own.fn != v.fn {
			own = v.fn.own(own, own.typ)
			copies[operand.id] = own
		}
		v.fn.appendSlot(v, own)
	}
	v.location, v.variable = im.node(v.location), im.node(v.variable)
	v.attachments = v.attachments.mapped(im.attachment)
}

func (im *Importer) form(old *form) *form {
	if old == nil || old.tail == nil && old.record == "" {
		return old
	}
	if known := im.forms[old]; known != nil {
		return known
	}
	f := *old
	if old.tail != nil {
		f.head = im.attrSet(old.head, im.to.callHead(old.head.callConv, im.attrs(old.head.list), old.head.addrSpace))
		f.tail = im.attrSet(old.tail, im.to.attrSetOf(im.attrs(old.tail.list), im.to))
		f.args = make([]*attrSet, len(old.args))
		for i, attrs := range old.args {
			f.args[i] = im.attrSet(attrs, im.to.attrSetOf(im.attrs(attrs.list), nil))
		}
	}
	if old.record != "" {
		im.debugForm(&f)
	}
	im.forms[old] = &f
	return &f
}

// attrSet returns the counterpart of a set, once it is sure that nothing has been lost.
func (im *Importer) attrSet(old, counterpart *attrSet) *attrSet {
	if old.fault != nil {
		im.failf("%s", old.fault.Msg)
	}
	return counterpart
}

// A debugStyle says whether a module has debug records or calls of intrinsics. LLVM takes no mixture.
type debugStyle uint8

const (
	undecided debugStyle = iota
	records
	calls
)

// usesRecords reports whether the other module does. If it has neither, it follows the first instruction to come.
func (im *Importer) usesRecords(first *Value) bool {
	if im.debugStyle == undecided {
		im.debugStyle = calls
		if im.to.hasDebugRecords() || first.isRecord() && !im.to.callsDebugIntrinsics() {
			im.debugStyle = records
			im.to.gainedRecords.Store(true)
		}
	}
	return im.debugStyle == records
}

// debugForm completes the copy of a form.
func (im *Importer) debugForm(f *form) {
	isLocation := func(field debugField) bool { return field.kind == theLocation }
	f.debugFields = slices.DeleteFunc(slices.Clone(f.debugFields), isLocation)
	for i := range f.debugFields {
		f.debugFields[i].node = im.node(f.debugFields[i].node)
	}
	if im.debugStyle == calls {
		f.callee = im.to.debugIntrinsic(f.record, len(f.debugFields))
		return
	}
	f.callee, f.debugFields = nil, append(f.debugFields, debugField{kind: theLocation})
	f.head, f.tail = nil, nil
}
