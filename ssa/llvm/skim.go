package llvm

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// A skimmer reads the top level of a module. It follows the grammar from one
// entity to the next, but leaps over bodies, initializers and metadata.
type skimmer struct {
	reader
	jump    jumper
	symbols slab[symbol]
	unnamed uint64 // the number of the next global without a name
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

	m.typedPointers = usesTypedPointers(m.src)
	s := skimmer{reader: reader{lexer: lexAt(m.src, 0), typeMaker: typeMaker{mod: m}, skimming: true}, jump: jumper{src: m.src}}
	for s.tok != tokEOF {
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
		panic(faultf(0, "the module is larger than the limit of 2 GiB"))
	case strings.HasPrefix(src, "BC\xC0\xDE"), strings.HasPrefix(src, "\xDE\xC0\x17\x0B"):
		panic(faultf(0, "this is LLVM bitcode, not text: run llvm-dis on it first"))
	}
}

// usesTypedPointers reports whether the first pointer type in src is written
// with a star, as up to LLVM 14.
func usesTypedPointers(src string) (typed bool) {
	if strings.IndexByte(src, '*') < 0 {
		return false
	}
	// Bad text is left for the parser, which knows what it expected there.
	catch(func() {
		l := lexAt(src, 0)
		for l.tok != tokEOF && l.tok != '*' && !l.isWord("ptr") {
			l.next()
		}
		typed = l.tok == '*'
	})
	return typed
}

func (s *skimmer) entity() {
	switch s.tok {
	case tokMetaID:
		s.metadataNode()
	case tokGlobal:
		s.global()
	case tokLocal, tokLocalID:
		s.typeDefinition()
	case tokMetaName:
		s.next()
		s.expect('=')
		s.skipMetadata()
	case tokComdat:
		s.next()
		s.expect('=')
		s.expectWord("comdat")
		s.take(tokWord, "a selection kind")
	case tokSummary:
		s.next()
		s.expect('=')
		s.skipItem()
		s.accept(':')
		s.skipItem()
	default:
		s.keywordEntity()
	}
}

func (s *skimmer) keywordEntity() {
	switch s.text() {
	case "define", "declare":
		s.function()
	case "attributes":
		s.attributeGroup()
	case "source_filename":
		s.assignedString()
	case "target":
		s.next()
		if s.isWord("triple") {
			s.assignedString()
		} else if s.isWord("datalayout") {
			s.mod.layout = s.assignedString()
			s.mod.programSpace = s.mod.layoutNumber("P", 0)
		} else {
			s.expected("'triple' or 'datalayout'")
		}
	case "module":
		s.next()
		s.expectWord("asm")
		s.take(tokString, "a string")
	case "deplibs":
		s.next()
		s.expect('=')
		s.skipItem()
	case "uselistorder", "uselistorder_bb":
		s.skipUseListOrder()
	default:
		s.expected("a definition or declaration of LLVM IR")
	}
}

// atEntity reports whether the cursor is on the start of an entity or at the end.
func (s *skimmer) atEntity() bool {
	switch s.tok {
	case tokGlobal, tokLocal, tokLocalID, tokMetaID, tokMetaName, tokComdat, tokSummary:
		return s.peek().tok == '='
	case tokWord:
		switch s.text() {
		case "define", "declare", "attributes", "source_filename", "target", "module", "deplibs", "uselistorder", "uselistorder_bb":
			return true
		}
	}
	return s.tok == tokEOF
}

func (s *skimmer) assignedString() string {
	s.next()
	s.expect('=')
	return unquote(s.take(tokString, "a string"))
}

// leap consumes the group that opens under the cursor without lexing it.
func (s *skimmer) leap(what string) {
	end := s.jump.pastGroup(s.start)
	if end < 0 {
		s.cutOff(what)
	}
	s.seek(end)
}

func (s *skimmer) cutOff(what string) {
	opened := s.mod.locate(&fault{pos: s.start})
	end := len(strings.TrimRight(s.src, " \t\r\n"))
	panic(faultf(end, "unexpected end of file: no '%c' closes %s, which begins on line %d", closerOf(s.tok), what, opened.Line))
}

func (s *skimmer) metadataNode() {
	id := s.num
	if s.mod.nodes.find(id) != 0 {
		s.failf("%s is defined twice", excerpt(s.text()))
	}
	if strings.HasPrefix(s.src[s.end:], " = ") {
		s.seek(s.end + len(" = "))
	} else {
		s.next()
		s.expect('=')
	}
	s.acceptWord("distinct")
	s.mod.nodes.add(id, s.start)
	if !(s.accept(tokMetaName) && s.tok == '(' || s.accept('!') && s.tok == '{') {
		s.expected("a metadata node")
	}
	s.leap("the metadata node")
}

func (s *skimmer) typeDefinition() {
	m, name := s.mod, s.lexer
	key := nameKey(s.text()[1:])
	_, mentioned := m.namedTypes[key]
	t := s.namedType()
	if _, undefined := m.undefinedTypes[t]; !undefined {
		s.failf("type %s is defined twice", excerpt(s.text()))
	}
	s.next()
	s.expect('=')
	s.expectWord("type")
	switch {
	case s.acceptWord("opaque"):
	case s.atStruct():
		body := s.structBody()
		t.fields, t.packed, t.hasBody = slices.Clone(body.fields), body.packed, true
	case mentioned:
		name.failf("type %s is used before its definition, which only a struct may be", excerpt(name.text()))
	default:
		m.namedTypes[key] = s.parseType()
	}
	delete(m.undefinedTypes, t)
}

// declare consumes the name of a global and enters it in the symbol table.
func (s *skimmer) declare() *symbol {
	if s.tok != tokGlobal {
		s.expected("the name of the function")
	}
	sym := s.symbols.one()
	sym.spelling, sym.serial = s.text(), uint64(len(s.mod.symbols)+1)
	key := nameKey(sym.spelling[1:])
	if key == "" {
		key = strconv.FormatUint(s.unnamed, 10)
		s.unnamed++
	} else if isDigit(sym.spelling[1]) {
		s.unnamed = s.num + 1
	}
	if s.mod.symbols[key] != nil {
		s.failf("%s is defined twice", excerpt(sym.spelling))
	}
	s.mod.symbols[key] = sym
	s.next()
	return sym
}

func (s *skimmer) global() {
	sym := s.declare()
	s.expect('=')
	external, mayBeNull := false, false
	for !s.isWord("global") && !s.isWord("constant") && !s.isWord("alias") && !s.isWord("ifunc") {
		if !s.atModifier() || s.atEntity() {
			s.expected("'global', 'constant', 'alias' or 'ifunc'")
		}
		external = external || s.isWord("external") || s.isWord("extern_weak")
		mayBeNull = mayBeNull || s.isWord("extern_weak")
		s.skipAttr()
	}
	variable := s.isWord("global") || s.isWord("constant")
	s.next()
	if t := s.parseType(); variable && !mayBeNull {
		sym.holds = t
	}
	if !variable {
		s.expect(',')
		if !s.atModifier() { // an expression comes without its type
			s.parseType()
		}
	}
	if !variable || !external {
		s.skipConstant()
	}
	s.globalProperties(sym)
}

func (s *skimmer) globalProperties(sym *symbol) {
	for s.accept(',') {
		if s.text() == "!absolute_symbol" { // it may be any address, null included
			sym.holds = nil
		}
		switch {
		case s.accept(tokMetaName):
			s.skipMetadata()
		case s.acceptWord("align"):
			sym.align = uint8(bits.Len64(s.unsigned("an alignment", 1<<32)))
		case s.acceptWord("section"), s.acceptWord("partition"), s.acceptWord("code_model"):
			s.take(tokString, "a string")
		case s.tok == tokWord:
			s.skipAttr()
		default:
			s.expected("a property of the global")
		}
	}
	for s.tok == tokGroupID || s.tok == tokString {
		s.skipAttr()
	}
}

func (s *skimmer) function() {
	start, isDefinition := s.start, s.isWord("define")
	s.next()
	for s.accept(tokMetaName) {
		s.skipMetadata()
	}
	s.resultType()
	sym := s.declare()
	if s.tok != '(' {
		s.expected("'('")
	}
	s.leap("the list of parameters")
	s.functionProperties(sym, isDefinition)
	if isDefinition {
		if s.tok != '{' {
			s.expected("'{'")
		}
		sym.start, sym.body = start, s.start
		sym.end = s.jump.pastGroup(s.start)
		if sym.end < 0 {
			s.cutOff("the body of " + excerpt(sym.spelling))
		}
		s.seek(sym.end)
		s.mod.defs = append(s.mod.defs, sym)
	}
}

// resultType consumes the linkage and the like, and then a function's result type.
func (r *reader) resultType() *Type {
	for r.atModifier() || r.tok == tokString {
		r.skipAttr()
	}
	return r.parseType()
}

func (s *skimmer) functionProperties(sym *symbol, isDefinition bool) {
	for !s.atEntity() {
		switch {
		case s.tok == tokGroupID:
			sym.groups = append(sym.groups, s.num)
			s.next()
		case s.isWord("personality"), s.isWord("prefix"), s.isWord("prologue"):
			sym.hasPersonality = sym.hasPersonality || s.isWord("personality")
			s.next()
			s.parseType()
			s.skipConstant()
		case s.tok == tokWord, s.tok == tokString:
			sym.attrs = sym.attrs.with(s.funcAttr())
		case isDefinition && s.accept(tokMetaName):
			s.skipMetadata()
		default:
			return
		}
	}
}

func (s *skimmer) attributeGroup() {
	s.next()
	id := s.num
	s.take(tokGroupID, "the number of an attribute group")
	s.expect('=')
	s.expect('{')
	for !s.accept('}') {
		if s.tok != tokWord && s.tok != tokString {
			s.expected("an attribute or '}'")
		}
		s.mod.groups[id] = s.mod.groups[id].with(s.funcAttr())
	}
}

// finish resolves what was used before its definition.
func (s *skimmer) finish() {
	var first *fault
	for t, pos := range s.mod.undefinedTypes {
		if first == nil || pos < first.pos {
			first = faultf(pos, "undefined type %s", excerpt(t.text))
		}
	}
	if first != nil {
		panic(first)
	}
	s.skimming = false
	for _, pos := range s.unchecked {
		s.seek(pos)
		s.checkReference()
	}
	for _, sym := range s.mod.symbols {
		for _, id := range sym.groups {
			sym.attrs = sym.attrs.with(s.mod.groups[id])
		}
		sym.attrs &^= statesMemory
	}
}

// skipUseListOrder consumes a uselistorder or uselistorder_bb directive, which
// ends with the only group in it that follows a comma.
func (l *lexer) skipUseListOrder() {
	for !l.accept(',') || l.tok != '{' {
		if l.tok == tokEOF {
			l.expected("the indexes of the uselistorder")
		}
		if l.tok != ',' {
			l.skipItem()
		}
	}
	l.skipGroup(nil)
}
