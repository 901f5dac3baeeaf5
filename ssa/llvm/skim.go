package llvm

import (
	"cmp"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A skimmer reads the top level of a module. It follows the grammar from one
// entity to the next, but leaps over bodies, initializers and metadata.
type skimmer struct {
	reader
	brackets lex.BracketFinder
	symbols  slab[Symbol]
	comdats  slab[comdat]
	asm      []string // the pieces of the module's assembly
	lead     int      // the end of the entity before the current one
	unnamed  uint64   // the number of the next global without a name
}

func (m *Module) skim() {
	checkText(m.src)
	// A search of the whole text is as slow as the skim, so the two overlap.
	// It is fastest when it starts with a rare letter, as the end of "blockaddress" does.
	var hasAddresses, hasUseLists bool
	searched := make(chan struct{})
	go func() {
		defer close(searched)
		hasAddresses, hasUseLists = strings.Contains(m.src, "kaddress"), strings.Contains(m.src, "uselistorder")
	}()
	defer func() { <-searched }()

	m.typedPointers = strings.IndexByte(m.src, '*') >= 0 && firstPointer(m.src) == "*"
	s := skimmer{brackets: lex.BracketFinder{Src: m.src}}
	s.reader = reader{Lexer: lex.At(m.src, 0), typeMaker: typeMaker{mod: m}, skimming: true}
	for s.Tok != lex.EOF {
		s.entity()
	}
	s.finish()

	<-searched
	m.hasUseLists = hasUseLists
	if hasAddresses {
		m.findBlockAddresses()
	}
}

func checkText(src string) {
	switch {
	case len(src) > maxSource:
		panic(fault.At(0, "the module is larger than the limit of 2 GiB"))
	case strings.HasPrefix(src, "BC\xC0\xDE"), strings.HasPrefix(src, "\xDE\xC0\x17\x0B"):
		panic(fault.At(0, "this is LLVM bitcode, not text: run llvm-dis on it first"))
	}
}

// firstPointer returns how the first pointer type in src is written: "*", as up to LLVM 14, or "ptr".
// If there is none it returns "".
func firstPointer(src string) (mark string) {
	// Bad text is left for the parser, which knows what it expected there.
	fault.Catch(func() {
		l := lex.At(src, 0)
		for l.Tok != lex.EOF && l.Tok != '*' && !l.IsWord("ptr") {
			l.Next()
		}
		mark = l.Text()
	})
	return mark
}

func (s *skimmer) entity() {
	s.lead = s.PrevEnd
	switch s.Tok {
	case lex.MetaID:
		s.metadataNode()
	case lex.Global:
		s.global()
	case lex.Local, lex.LocalID:
		s.typeDefinition()
	case lex.MetaName:
		name := s.Text()[1:]
		s.Next()
		s.Expect('=')
		start := s.Start
		s.skipMetadata()
		s.mod.appendNamed(&namedList{name: name, start: start})
	case lex.Comdat:
		s.comdat()
	case lex.Summary:
		s.summaryEntry()
	default:
		s.keywordEntity()
	}
}

// summaryEntry consumes an entry of a ThinLTO summary.
func (s *skimmer) summaryEntry() {
	start := s.Start
	s.Next()
	s.Expect('=')
	s.SkipItem()
	s.Accept(':')
	s.SkipItem()
	end := s.PrevEnd
	if rest := s.Src[end:]; strings.HasPrefix(rest, " ; guid = ") { // LLVM's comment on the entry
		line, _, _ := strings.Cut(rest, "\n")
		end += len(line)
	}
	s.mod.summary = append(s.mod.summary, span{start, end})
}

func (s *skimmer) comdat() {
	c := s.comdats.one()
	c.name = spell.Unquote(s.Text()[1:])
	c.lead, c.start = s.lead, s.Start
	s.Next()
	s.Expect('=')
	s.ExpectWord("comdat")
	c.selection, c.end = s.Take(lex.Word, "a selection kind"), s.PrevEnd
	s.mod.parsedComdats = append(s.mod.parsedComdats, c)
}

func (s *skimmer) keywordEntity() {
	start := s.Start
	switch s.Text() {
	case "define", "declare":
		s.function()
	case "attributes":
		s.attributeGroup()
	case "source_filename":
		s.mod.sourceFilename = setting{value: s.assignedString(), span: span{start, s.PrevEnd}}
	case "target":
		s.Next()
		if s.IsWord("triple") {
			s.mod.triple = setting{value: s.assignedString(), span: span{start, s.PrevEnd}}
		} else if s.IsWord("datalayout") {
			s.mod.layoutText = setting{value: s.assignedString(), span: span{start, s.PrevEnd}}
			s.mod.layoutIsStated = s.mod.layoutText.value != ""
		} else {
			s.Expected("'triple' or 'datalayout'")
		}
		s.mod.readLayout()
	case "module":
		s.Next()
		s.ExpectWord("asm")
		s.asm = append(s.asm, spell.Unquote(s.Take(lex.String, "a string")), "\n")
		s.mod.asmLines = append(s.mod.asmLines, span{start, s.PrevEnd})
	case "deplibs":
		s.Next()
		s.Expect('=')
		s.SkipItem()
	case "uselistorder", "uselistorder_bb":
		skipUseListOrder(&s.Lexer)
	default:
		s.Expected("a definition or declaration of LLVM IR")
	}
}

// atEntity reports whether the cursor is on the start of an entity or at the end.
func (s *skimmer) atEntity() bool {
	switch s.Tok {
	case lex.Global, lex.Local, lex.LocalID, lex.MetaID, lex.MetaName, lex.Comdat, lex.Summary:
		return s.Peek().Tok == '='
	case lex.Word:
		switch s.Text() {
		case "define", "declare", "attributes", "source_filename", "target", "module", "deplibs",
			"uselistorder", "uselistorder_bb":
			return true
		}
	}
	return s.Tok == lex.EOF
}

func (s *skimmer) assignedString() string {
	s.Next()
	s.Expect('=')
	return spell.Unquote(s.Take(lex.String, "a string"))
}

// leap consumes the group that opens under the cursor without lexing it.
func (s *skimmer) leap(what string) {
	end := s.brackets.PastGroup(s.Start)
	if end < 0 {
		s.cutOff(what)
	}
	s.Seek(end)
}

func (s *skimmer) cutOff(what string) {
	opened := s.mod.locate(&fault.Fault{Pos: s.Start})
	end := len(strings.TrimRight(s.Src, " \t\r\n"))
	const message = "unexpected end of file: no '%c' closes %s, which begins on line %d"
	panic(fault.At(end, message, lex.CloserOf(s.Tok), what, opened.Line))
}

func (s *skimmer) metadataNode() {
	number, nodes := s.Num, &s.mod.nodes
	if nodes.start(nodes.idOf(number)) != 0 {
		s.Failf("%s is defined twice", fault.Excerpt(s.Text()))
	}
	if strings.HasPrefix(s.Src[s.End:], " = ") {
		s.Seek(s.End + len(" = "))
	} else {
		s.Next()
		s.Expect('=')
	}
	distinct := s.AcceptWord("distinct")
	start := s.Start
	id := nodes.define(number, start, distinct)
	if s.Tok == '!' {
		nodes.tuples = append(nodes.tuples, id)
	}
	if !(s.Accept(lex.MetaName) && s.Tok == '(' || s.Accept('!') && s.Tok == '{') {
		s.Expected("a metadata node")
	}
	s.leap("the metadata node")
	if s.brackets.Has('@', start, s.PrevEnd) {
		nodes.withSymbols = append(nodes.withSymbols, numberedSpan{id, span{start, s.PrevEnd}})
	}
}

func (s *skimmer) typeDefinition() {
	m, name := s.mod, s.Lexer
	key := spell.Key(s.Text()[1:])
	_, mentioned := m.namedTypes[key]
	t := s.namedType()
	if _, undefined := m.undefinedTypes[t]; !undefined {
		s.Failf("type %s is defined twice", fault.Excerpt(s.Text()))
	}
	s.Next()
	s.Expect('=')
	s.ExpectWord("type")
	switch {
	case s.AcceptWord("opaque"):
	case s.atStruct():
		body := s.structBody()
		t.setBody(slices.Clone(body.fields), body.packed)
	case mentioned:
		name.Failf("type %s is used before its definition, which only a struct may be", fault.Excerpt(name.Text()))
	default:
		m.namedTypes[key] = s.parseType()
	}
	delete(m.undefinedTypes, t)
	t.def = &typeDef{typ: m.namedTypes[key], lead: s.lead, span: span{name.Start, s.PrevEnd}}
	t.def.isAlias = t.def.typ != t
	m.typeDefs = append(m.typeDefs, t.def)
}

// declare consumes the name of a global and enters it in the symbol table.
func (s *skimmer) declare(start int) *Symbol {
	if s.Tok != lex.Global {
		s.Expected("the name of the function")
	}
	sym := s.symbols.one()
	sym.spelling, sym.serial = s.Text(), uint64(len(s.mod.symbols)+1)
	sym.mod, sym.order = s.mod, len(s.mod.parsed)
	sym.start, sym.skimmed.nameEnd = start, s.End
	sym.skimmed.lead, sym.intrinsic = s.lead, intrinsicNamed(sym.spelling)
	s.mod.parsed = append(s.mod.parsed, sym)
	key := spell.Key(sym.spelling[1:])
	if key == "" {
		key = strconv.FormatUint(s.unnamed, 10)
		sym.spelling = "@" + key
		s.unnamed++
	} else if spell.IsDigit(sym.spelling[1]) {
		s.unnamed = s.Num + 1
	}
	if s.mod.symbols[key] != nil {
		s.Failf("%s is defined twice", fault.Excerpt(sym.spelling))
	}
	s.mod.symbols[key] = sym
	s.Next()
	return sym
}

func (s *skimmer) global() {
	sym := s.declare(s.Start)
	s.Expect('=')
	sym.skimmed.linkage = s.linkage()
	external, mayBeNull := false, false
	for !s.atGlobalKeyword() {
		if !s.atModifier() || s.atEntity() {
			s.Expected("'global', 'constant', 'alias' or 'ifunc'")
		}
		external = external || s.IsWord("external") || s.IsWord("extern_weak")
		mayBeNull = mayBeNull || s.IsWord("extern_weak")
		s.SkipAttr()
	}
	switch s.Text() {
	case "alias":
		sym.kind = Alias
	case "ifunc":
		sym.kind = IFunc
	default:
		sym.kind = GlobalVar
	}
	variable := sym.kind == GlobalVar
	s.Next()
	if t := s.parseType(); variable && !mayBeNull {
		sym.holds = t
	}
	if !variable {
		s.Expect(',')
		if !s.atModifier() { // an expression comes without its type
			s.parseType()
		}
	}
	if !variable || !external {
		s.skipConstant()
	}
	s.globalProperties(sym)
	sym.end = s.PrevEnd
}

// linkage returns the linkage under the cursor, without consuming it.
func (s *skimmer) linkage() Linkage {
	if word := Linkage(s.Text()); slices.Contains(linkages, word) {
		return word
	}
	return LinkageExternal
}

// acceptComdat consumes the comdat of a symbol, if that is next.
func (s *skimmer) acceptComdat(sym *Symbol) bool {
	if !s.AcceptWord("comdat") {
		return false
	}
	spelling := sym.spelling
	if s.Accept('(') {
		spelling = s.Take(lex.Comdat, "a comdat")
		s.Expect(')')
	}
	sym.skimmed.comdat = spell.Unquote(spelling[1:])
	return true
}

func (s *skimmer) globalProperties(sym *Symbol) {
	for s.Accept(',') {
		if s.Text() == "!absolute_symbol" { // it may be any address, null included
			sym.holds = nil
		}
		switch {
		case s.Accept(lex.MetaName):
			s.skipMetadata()
		case s.acceptComdat(sym):
		case s.AcceptWord("align"):
			sym.align = uint8(bits.Len64(s.Unsigned("an alignment", 1<<32)))
		case s.AcceptWord("section"), s.AcceptWord("partition"), s.AcceptWord("code_model"):
			s.Take(lex.String, "a string")
		case s.Tok == lex.Word:
			s.SkipAttr()
		default:
			s.Expected("a property of the global")
		}
	}
	for s.Tok == lex.GroupID || s.Tok == lex.String {
		s.SkipAttr()
	}
}

func (s *skimmer) function() {
	start, isDefinition := s.Start, s.IsWord("define")
	s.Next()
	for s.Accept(lex.MetaName) {
		s.skipMetadata()
	}
	linkage := s.linkage()
	s.resultType()
	sym := s.declare(start)
	sym.skimmed.linkage = linkage
	if s.Tok != '(' {
		s.Expected("'('")
	}
	s.leap("the list of parameters")
	s.functionProperties(sym, isDefinition)
	sym.end = s.PrevEnd
	if isDefinition {
		if s.Tok != '{' {
			s.Expected("'{'")
		}
		sym.body = s.Start
		sym.end = s.brackets.PastGroup(s.Start)
		if sym.end < 0 {
			s.cutOff("the body of " + fault.Excerpt(sym.spelling))
		}
		s.Seek(sym.end)
		s.mod.defs = append(s.mod.defs, sym)
	}
}

// resultType consumes the linkage and the like, and then a function's result type.
func (r *reader) resultType() *Type {
	for r.atModifier() || r.Tok == lex.String {
		r.SkipAttr()
	}
	return r.parseType()
}

func (s *skimmer) functionProperties(sym *Symbol, isDefinition bool) {
	for !s.atEntity() {
		switch {
		case s.Tok == lex.GroupID:
			sym.groups = append(sym.groups, s.Num)
			s.Next()
		case s.IsWord("personality"), s.IsWord("prefix"), s.IsWord("prologue"):
			sym.skimmed.hasPersonality = sym.skimmed.hasPersonality || s.IsWord("personality")
			s.Next()
			s.parseType()
			s.skipConstant()
		case s.acceptComdat(sym):
		case s.Tok == lex.Word, s.Tok == lex.String:
			sym.attrs = sym.attrs.with(attrSummary(&s.Lexer))
		case isDefinition && s.Accept(lex.MetaName):
			s.skipMetadata()
		default:
			return
		}
	}
}

func (s *skimmer) attributeGroup() {
	s.Next()
	id := s.Num
	s.Take(lex.GroupID, "the number of an attribute group")
	s.Expect('=')
	s.Expect('{')
	g := cmp.Or(s.mod.groups[id], new(attrGroup))
	s.mod.groups[id], g.starts = g, append(g.starts, s.Start)
	for !s.Accept('}') {
		if s.Tok != lex.Word && s.Tok != lex.String {
			s.Expected("an attribute or '}'")
		}
		g.summary = g.summary.with(attrSummary(&s.Lexer))
	}
}

// finish resolves what was used before its definition.
func (s *skimmer) finish() {
	var first *fault.Fault
	for t, pos := range s.mod.undefinedTypes {
		if first == nil || pos < first.Pos {
			first = fault.At(pos, "undefined type %s", t.excerpt())
		}
	}
	if first != nil {
		panic(first)
	}
	s.skimming = false
	s.mod.asm.value = strings.Join(s.asm, "")
	for _, pos := range s.unchecked {
		s.Seek(pos)
		s.checkReference()
	}
	for _, sym := range s.mod.parsed {
		for _, id := range sym.groups {
			sym.attrs = sym.attrs.with(s.mod.groupSummary(id))
		}
		sym.attrs &^= statesMemory
	}
}

// skipUseListOrder consumes a uselistorder or uselistorder_bb directive, which
// ends with the only group in it that follows a comma.
func skipUseListOrder(l *lex.Lexer) {
	for !l.Accept(',') || l.Tok != '{' {
		if l.Tok == lex.EOF {
			l.Expected("the indexes of the uselistorder")
		}
		if l.Tok != ',' {
			l.SkipItem()
		}
	}
	l.SkipGroup(nil)
}
