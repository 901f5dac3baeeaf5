package llvm

import (
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// word writes a word and a space, unless the word is empty.
func (p *printer) word(word string) { p.buf = appendWord(p.buf, word) }

func (p *printer) wordIf(condition bool, word string) {
	if condition {
		p.word(word)
	}
}

func (p *printer) linkage(h *header) {
	p.word(string(h.Linkage))
	p.wordIf(h.DSOLocal && !h.Linkage.IsLocal(), "dso_local")
	p.word(h.Visibility)
	p.word(h.DLLStorage)
}

// placement writes where a symbol goes, with a separator before each property.
func (p *printer) placement(h *header, separator string) {
	if h.Section != "" {
		p.write(separator + "section " + spell.Quote(h.Section))
	}
	if h.Partition != "" {
		p.write(separator + "partition " + spell.Quote(h.Partition))
	}
	if h.Comdat != "" {
		p.write(separator + "comdat($" + spell.Name(h.Comdat) + ")")
	}
	if h.Align != 0 {
		p.write(separator + "align " + strconv.FormatUint(h.Align, 10))
	}
}

func (p *printer) typedConstant(before string, c *Value) {
	if c != nil {
		p.write(before)
		p.typed(c)
	}
}

var globalKeywords = [...]string{GlobalVar: "global ", Alias: "alias ", IFunc: "ifunc "}

// global writes a variable, an alias or an ifunc.
func (p *printer) global(s *Symbol) {
	h := s.header()
	p.write(s.spelling + " = ")
	p.wordIf(h.init == nil && h.Linkage == LinkageExternal, "external")
	p.linkage(h)
	p.wordIf(h.ThreadLocal == "generaldynamic", "thread_local")
	p.wordIf(h.ThreadLocal != "generaldynamic" && h.ThreadLocal != "", "thread_local("+h.ThreadLocal+")")
	p.word(h.UnnamedAddr)
	p.wordIf(h.AddrSpace != 0 && s.kind == GlobalVar, "addrspace("+strconv.Itoa(h.AddrSpace)+")")
	p.wordIf(h.ExternallyInitialized, "externally_initialized")
	if h.Constant {
		p.write("constant ")
	} else {
		p.write(globalKeywords[s.kind])
	}
	p.text(h.typ.text)
	switch {
	case h.init == nil:
	case s.kind == GlobalVar:
		p.write(" ")
		p.operand(h.init)
	case h.init.goesWithoutType():
		p.write(", ")
		p.operand(h.init)
	default:
		p.typedConstant(", ", h.init)
	}
	p.placement(h, ", ")
	p.write(h.others)
	p.attachments(h.attachments, ", ")
	p.text(h.funcAttrs.text(s.mod))
}

// goesWithoutType reports whether v is an expression that is written bare as the target of an alias.
func (v *Value) goesWithoutType() bool {
	expr := v.Expr()
	return expr != nil && slices.Contains([]Op{BitCast, GetElementPtr, AddrSpaceCast, IntToPtr}, expr.op)
}

// functionHeader writes all of a function up to its body. f, if not nil, names the parameters.
func (p *printer) functionHeader(s *Symbol, f *Func) {
	h, isDeclaration := s.header(), s.IsDeclaration()
	if isDeclaration {
		p.write("declare")
		p.attachments(h.attachments, " ")
		p.write(" ")
	} else {
		p.write("define ")
	}
	p.linkage(h)
	p.word(h.CallConv)
	p.text(strings.TrimPrefix(h.resultAttrs.text(nil)+" "+h.typ.elem.text, " "))
	p.write(" " + s.spelling + "(")
	p.parameters(h, f, !isDeclaration)
	p.write(")")
	if h.UnnamedAddr != "" {
		p.write(" " + h.UnnamedAddr)
	}
	if h.AddrSpace != 0 || s.mod.programSpace != 0 {
		p.buf = appendAddrSpace(p.buf, uint64(h.AddrSpace))
	}
	p.text(h.funcAttrs.text(s.mod))
	p.placement(h, " ")
	if h.GC != "" {
		p.write(" gc " + spell.Quote(h.GC))
	}
	p.typedConstant(" prefix ", h.prefix)
	p.typedConstant(" prologue ", h.prologue)
	p.typedConstant(" personality ", h.personality)
	if !isDeclaration {
		p.attachments(h.attachments, " ")
		p.write(" ")
	}
}

func (p *printer) parameters(h *header, f *Func, named bool) {
	separator := ""
	for i, t := range h.typ.fields {
		p.text(separator + t.text + attrsAt(h.paramAttrs, i).text(nil))
		if f != nil {
			p.write(" ")
			p.operand(f.params[i])
		} else if named && h.paramNames[i] != "" {
			p.write(" " + h.paramNames[i])
		}
		separator = ", "
	}
	if h.typ.variadic {
		p.write(separator + "...")
	}
}
