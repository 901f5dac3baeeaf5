package llvm

import (
	"strconv"
	"strings"
)

// A printer writes what is new or has been edited.
type printer struct {
	mod     *Module
	seeType func(key string) // if not nil, hears of each named type
	buf     []byte
	numbers []int32 // of the unnamed locals, by ID
	// asParsed keeps the numbers of the source, which need not make valid IR.
	asParsed bool

	leavesGaps bool  // for the emitter to fill
	start      int   // of the current patch, in buf
	gaps       []gap // of the current patch
}

// begin starts a patch after what p.buf holds.
func (p *printer) begin() { p.start, p.gaps = len(p.buf), p.gaps[len(p.gaps):] }

// patch returns what has been written since begin, in place of a stretch of the source.
func (p *printer) patch(old span) patch { return patch{span: old, text: p.buf[p.start:], gaps: p.gaps} }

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

func (p *printer) writeIf(condition bool, s string) {
	if condition {
		p.write(s)
	}
}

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
			p.line(v)
		}
	}
	p.write("}")
}

// renumber counts the unnamed locals without gaps, as LLVM 14 demands.
func (p *printer) renumber(f *Func) {
	p.numbers = append(p.numbers[:0], make([]int32, f.numValues)...)
	next := int32(0)
	f.eachLocal(func(v *Value) {
		if v.name == "" && v.typ != voidType {
			p.numbers[v.id] = next
			next++
		}
	})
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
	if v.name != "" {
		p.write(v.name)
	} else {
		p.number(uint64(p.numbers[v.id]))
	}
}

// number spares strconv, which is slow for numbers as small as most are.
func (p *printer) number(n uint64) {
	switch small := uint32(n); {
	case n < 10:
		p.buf = append(p.buf, byte('0'+small))
	case n < 100:
		p.buf = append(p.buf, byte('0'+small/10), byte('0'+small%10))
	case n < 1000:
		p.buf = append(p.buf, byte('0'+small/100), byte('0'+small/10%10), byte('0'+small%10))
	case n < 1_000_000:
		p.number(uint64(small / 1000))
		small %= 1000
		p.buf = append(p.buf, byte('0'+small/100), byte('0'+small/10%10), byte('0'+small%10))
	default:
		p.buf = strconv.AppendUint(p.buf, n, 10)
	}
}

func (p *printer) operand(v *Value) {
	switch {
	case v.op.isLocal() && p.asParsed:
		p.write(v.String())
	case v.op.isLocal():
		p.buf = append(p.buf, '%')
		p.name(v)
	case v.isNode():
		p.nodeRef(v.node())
	case v.inside != nil && p.filtering():
		p.text(string(appendConstant(nil, v)))
	default:
		p.buf = appendConstant(p.buf, v)
	}
}

func (p *printer) typed(v *Value) {
	p.text(v.typ.text)
	p.buf = append(p.buf, ' ')
	p.operand(v)
}

func (p *printer) line(v *Value) {
	p.write("  ")
	p.writeIf(v.isRecord(), "  ")
	p.instruction(v)
	if v.location != 0 && !v.isRecord() {
		p.write(", !dbg ")
		p.nodeRef(v.location)
	}
	p.attachments(v.attachments, ", ")
	p.buf = append(p.buf, '\n')
}
