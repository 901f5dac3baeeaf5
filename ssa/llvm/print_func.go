package llvm

import (
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A printer writes functions that have been edited. An instruction is its
// original text with the current operands spliced in, so whatever the parser
// did not understand survives.
type printer struct {
	mod     *Module
	seeType func(key string) // if not nil, hears of each named type
	buf     []byte
	numbers []int32 // of the unnamed locals, by ID
	// asParsed keeps the numbers of the source, which need not make valid IR.
	asParsed bool
}

// String returns the definition of f as it would be written now.
func (f *Func) String() string {
	p := printer{mod: f.mod}
	text := f.mod.src[f.sym.start:f.sym.end]
	if r, differs := p.render(f.sym, f); differs {
		text = strings.Trim(string(r.text), "\n")
	}
	return f.mod.withSymbolNames(text, nil)
}

func (p *printer) write(s string) { p.buf = append(p.buf, s...) }

// filtering reports whether the names of types need a look.
func (p *printer) filtering() bool { return p.mod.typeNames != nil || p.seeType != nil }

// text writes text that may name types, but no local values.
func (p *printer) text(s string) {
	if p.filtering() {
		p.buf = p.mod.appendWithTypeNames(p.buf, s, p.seeType)
	} else {
		p.write(s)
	}
}

func (p *printer) function(f *Func) {
	p.renumber(f)
	p.header(f)
	for b := f.first; b != nil; b = b.next {
		if b != f.first {
			p.write("\n")
		}
		if b != f.first || b.label.name != "" {
			p.name(&b.label)
			p.write(":\n")
		}
		for v := b.first; v != nil; v = v.next {
			p.instruction(v)
		}
	}
	p.write("}")
}

// renumber counts the unnamed locals without gaps, as LLVM 14 demands.
func (p *printer) renumber(f *Func) {
	p.numbers = append(p.numbers[:0], make([]int32, f.numValues)...)
	next := int32(0)
	count := func(v *Value) {
		if v.name == "" && v.typ != voidType {
			p.numbers[v.id] = next
			next++
		}
	}
	for _, param := range f.params {
		count(param)
	}
	for b := f.first; b != nil; b = b.next {
		count(&b.label)
		for v := b.first; v != nil; v = v.next {
			count(v)
		}
	}
}

func (p *printer) header(f *Func) {
	if f.sym.isEdited() || f.locals != nil || p.filtering() {
		p.functionHeader(f.sym, f)
		p.write("{\n")
		return
	}
	src, copied := f.mod.src, f.sym.start
	for i, name := range f.paramNames {
		if name.start < name.end {
			p.write(src[copied:name.start])
			p.operand(f.params[i])
			copied = name.end
		}
	}
	p.write(src[copied:f.sym.body])
	p.write("{\n")
}

func (p *printer) name(v *Value) {
	switch n := uint32(p.numbers[v.id]); {
	case v.name != "":
		p.write(v.name)
	case n < 10: // strconv is slow for numbers as small as most are
		p.buf = append(p.buf, byte('0'+n))
	case n < 100:
		p.buf = append(p.buf, byte('0'+n/10), byte('0'+n%10))
	case n < 1000:
		p.buf = append(p.buf, byte('0'+n/100), byte('0'+n/10%10), byte('0'+n%10))
	default:
		p.buf = strconv.AppendUint(p.buf, uint64(n), 10)
	}
}

func (p *printer) operand(v *Value) {
	switch {
	case !v.op.isLocal():
		p.text(v.text)
	case p.asParsed:
		p.write(v.String())
	default:
		p.buf = append(p.buf, '%')
		p.name(v)
	}
}

func (p *printer) instruction(v *Value) {
	p.write("  ")
	if v.typ != voidType {
		p.operand(v)
		p.write(" = ")
	} else if v.isRecord() {
		p.write("  ")
	}
	switch v.op {
	case Phi:
		p.phi(v)
	case Switch:
		p.switchCases(v)
	default:
		p.splice(v)
	}
	p.text(v.attachments)
	p.buf = append(p.buf, '\n')
}

func (p *printer) splice(v *Value) {
	text, copied := v.text, int32(0)
	for i := range v.slots {
		u := &v.slots[i]
		p.text(text[copied:u.start])
		// "i32%x" is two tokens, and must stay so when %x becomes 5.
		if spell.IsNameByte[text[u.start-1]] {
			p.write(" ")
		}
		p.operand(u.val)
		copied = u.end
		if int(copied) < len(text) && spell.IsNameByte[text[copied]] {
			p.write(" ")
		}
	}
	p.text(text[copied:])
}

func (p *printer) phi(v *Value) {
	p.text(v.text)
	for i := 0; i < len(v.slots); i += 2 {
		if i > 0 {
			p.write(",")
		}
		p.write(" [ ")
		p.operand(v.slots[i].val)
		p.write(", ")
		p.operand(v.slots[i+1].val)
		p.write(" ]")
	}
}

func (p *printer) switchCases(v *Value) {
	for i := 0; i < len(v.slots); i += 2 {
		if i == 0 {
			p.write("switch ")
		} else {
			p.write("\n    ")
		}
		p.write(v.slots[i].val.typ.text)
		p.write(" ")
		p.operand(v.slots[i].val)
		p.write(", label ")
		p.operand(v.slots[i+1].val)
		if i == 0 {
			p.write(" [")
		}
	}
	p.write("\n  ]")
}
