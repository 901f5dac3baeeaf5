package llvm

import (
	"math"
	"strconv"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A parser reads values: those of function definitions, one after another, or only constants.
type parser struct {
	reader
	f          *Func
	*bodyState // nil in a parser of constants
}

type bodyState struct {
	supply *supply // if not nil, the memory of the functions that are loaded to be kept
	draft  *arena  // if not nil, where a function is loaded instead, until it is compacted

	// The locals of the function, defined or only mentioned so far.
	numbered   []*Value
	named      valueTable
	nextNumber int64
	forward    []*Value // mentioned before their definitions

	// Of the current instruction.
	instrStart  int
	operands    []*Value
	attrTexts   []string // see callForm
	callKey     []byte
	asMetadata  []int
	debugFields []debugField
	attached    []attachment

	// What has been decoded before, and is shared with the next instruction that says the same.
	constants       map[spelledConstant]*Value
	callForms       map[string]*form
	recentForms     [16]*form // of debug instructions
	recentLists     [128]*attachment
	emptyExpression nodeID
}

// A localName is a name as it is spelled after the %, or else a number.
type localName struct {
	spelling string
	number   int32
}

var noName = localName{number: -1}

func (n localName) String() string {
	if n.spelling == "" {
		return "%" + strconv.Itoa(int(n.number))
	}
	return "%" + fault.Excerpt(n.spelling)
}

func newParser(m *Module) *parser {
	return &parser{
		reader:    reader{typeMaker: typeMaker{mod: m, seen: map[string]*Type{}}},
		bodyState: &bodyState{constants: map[spelledConstant]*Value{}, callForms: map[string]*form{}},
	}
}

// load parses a definition into mem and checks all that passes rely on.
func (p *parser) load(def *Symbol, mem *arena) (*Func, *fault.Fault) {
	f, bad := p.parse(def, mem)
	if bad == nil {
		bad = f.checkForm()
	}
	if bad == nil {
		bad = f.checkDominance(f.Dom)
	}
	return f, bad
}

func (p *parser) parse(def *Symbol, mem *arena) (*Func, *fault.Fault) {
	clear(p.numbered)
	p.named.reset()
	p.numbered, p.forward = p.numbered[:0], p.forward[:0]
	p.stack = p.stack[:0]
	p.nextNumber, p.depth = 0, 0
	p.f = &Func{mod: p.mod, sym: def, mem: mem}
	return p.f, fault.Catch(func() {
		p.Lexer = lex.At(p.mod.src[:def.end], def.start)
		p.header()
		p.Seek(def.body + 1)
		p.body()
		p.checkForwardRefs()
		p.markTakenBlocks()
	})
}

func (p *parser) header() {
	f := p.f
	p.Next()
	f.result = p.resultType()
	p.Next() // the name
	p.Expect('(')
	for n := 0; p.More(n, ')'); n++ {
		if p.AcceptWord("...") {
			p.Expect(')')
			break
		}
		pos := p.Start
		param := f.newValue(Param, p.valueType())
		param.pos = int32(pos)
		for p.skipCommonAttrs(); p.Tok == lex.Word || p.Tok == lex.String; {
			p.SkipAttr()
		}
		name, place := noName, span{p.PrevEnd, p.PrevEnd}
		if p.atLocal() {
			name, place = p.localName(), span{p.Start, p.End}
			p.Next()
		}
		p.define(param, name)
		f.params, f.paramNames = append(f.params, param), append(f.paramNames, place)
	}
}

func (p *parser) body() {
	if p.Tok == '}' {
		p.Failf("the body of %s has no blocks", fault.Excerpt(p.f.sym.spelling))
	}
	for p.Tok != '}' && !p.atUseListOrder() {
		b := p.beginBlock()
		for b.Terminator() == nil {
			if p.Tok == '}' || p.Tok == lex.Label || p.atUseListOrder() {
				p.Failf("block %s does not end with a terminator, such as br or ret", b.excerpt())
			}
			v := p.instruction()
			b.insert(v, p.placeFor(v, b))
		}
	}
	for p.atUseListOrder() {
		skipUseListOrder(&p.Lexer)
	}
	p.Expect('}')
}

// placeFor returns the instruction of b that v goes before, which is nil but for
// a pad. LLVM lets debug records precede that, and here they follow it.
func (p *parser) placeFor(v *Value, b *Block) (at *Value) {
	if !v.op.IsPad() {
		return nil
	}
	for w := b.last; w != nil && w.isRecord(); w = w.prev {
		at = w
	}
	if at != nil && v.op == CatchSwitch {
		p.passThrough(int(at.pos), "a debug record before a catchswitch")
	}
	return at
}

func (p *parser) atUseListOrder() bool { return p.IsWord("uselistorder") }

func (p *parser) beginBlock() *Block {
	name, pos := noName, p.Start
	if p.Tok == lex.Label {
		name = p.nameOf(p.Src[p.Start : p.End-1])
		p.SkipPadding()
		p.Next()
	}
	name = p.claim(name, pos)
	known := p.placeOf(name)
	if *known == nil {
		*known = &p.f.allocBlock().label
	}
	label := *known
	if label.op == forwardRef {
		panic(fault.At(int(label.pos), "%s is a label, but is used as a value", name))
	}
	if label.op != Label || label.block.id != cfg.None {
		panic(fault.At(pos, "%s is defined twice", name))
	}
	label.name, label.number = name.spelling, name.number
	label.pos = int32(pos)
	p.f.place(label.block, p.f.last)
	return label.block
}

func (p *parser) atLocal() bool { return p.Tok == lex.Local || p.Tok == lex.LocalID }

// localName returns the name under the cursor, which is on a local.
func (p *parser) localName() localName {
	if p.Tok == lex.LocalID {
		return p.numberName()
	}
	return p.nameOf(p.Src[p.Start+1 : p.End])
}

func (p *parser) nameOf(spelling string) localName {
	switch {
	case spell.IsNumber(spelling):
		return p.numberName()
	case spelling == `""`:
		return noName
	case spell.IsDigit(spelling[0]): // a label such as 1a:, whose uses need quotes
		spelling = `"` + spelling + `"`
	}
	return localName{spelling: spelling, number: -1}
}

func (p *parser) numberName() localName {
	if p.Num >= math.MaxInt32 {
		p.Failf("the number of a value must be below %d", math.MaxInt32)
	}
	return localName{number: int32(p.Num)}
}

// claim returns the name of a new definition, which takes the next number if
// it has none of its own. Numbers may skip but not go back.
func (p *parser) claim(name localName, pos int) localName {
	if name.spelling != "" {
		return name
	}
	if name.number < 0 {
		name.number = int32(min(p.nextNumber, math.MaxInt32))
	}
	if int64(name.number) < p.nextNumber {
		panic(fault.At(pos, "%s is out of order: the next free number is %%%d", name, p.nextNumber))
	}
	p.nextNumber = int64(name.number) + 1
	return name
}

// placeOf returns the place of the local with this name, which is nil if it is
// unknown. The place is valid until the next call.
func (p *parser) placeOf(name localName) **Value {
	if uint(name.number) < uint(len(p.numbered)) {
		return &p.numbered[name.number]
	}
	return p.rarerPlaceOf(name)
}

func (p *parser) rarerPlaceOf(name localName) **Value {
	if name.spelling != "" {
		key := spell.Key(name.spelling)
		return p.named.place(hashString(key), func(v *Value) bool {
			return v.name == name.spelling || v.name != "" && spell.Key(v.name) == key
		})
	}
	n := int(name.number)
	// Without gaps, numbers stay below the length of the text. Others are hashed.
	if n < 0 || n > p.f.sym.end-p.f.sym.start {
		return p.named.place(mix(0, uint64(n)), func(v *Value) bool { return v.name == "" && v.number == name.number })
	}
	p.numbered = append(p.numbered, make([]*Value, min(n+64, p.f.sym.end-p.f.sym.start+1)-len(p.numbered))...)
	return &p.numbered[n]
}

// define gives a parameter or an instruction its name.
func (p *parser) define(v *Value, name localName) {
	name = p.claim(name, int(v.pos))
	v.name, v.number = name.spelling, name.number
	known := p.placeOf(name)
	if early := *known; early != nil {
		switch {
		case early.op == Label && early.block.id == cfg.None:
			panic(fault.At(int(early.pos), "%s is a value, but is used as a label", name))
		case early.op != forwardRef:
			panic(fault.At(int(v.pos), "%s is defined twice", name))
		}
		checkUseType(int(early.pos), v, early.typ)
		early.moveUsesTo(v)
		early.next = v
	}
	*known = v
}

func checkUseType(pos int, v *Value, want *Type) {
	if !agree(v.typ, want) {
		panic(fault.At(pos, "%s has type %s, but is used as %s", v.excerpt(), v.typ.excerpt(), want.excerpt()))
	}
}

// mention returns the local with the given name. If that is unknown so far, it
// becomes a forward reference of type t, first seen at pos.
func (p *parser) mention(name localName, t *Type, pos int) *Value {
	known := p.placeOf(name)
	if *known == nil {
		var v *Value
		if t == labelType {
			v = &p.f.allocBlock().label
		} else {
			v = p.f.newValue(forwardRef, t)
		}
		v.name, v.number = name.spelling, name.number
		v.pos = int32(pos)
		*known, p.forward = v, append(p.forward, v)
	}
	return *known
}

// local consumes a use of a local of type t.
func (p *parser) local(t *Type) *Value {
	name := p.localName()
	v := p.mention(name, t, p.Start)
	if v.typ != t {
		checkUseType(p.Start, v, t)
	} else if t == labelType && v.op != Label {
		p.Failf("%s is a value, but is used as a label", name)
	}
	p.Next()
	return v
}

func (p *parser) checkForwardRefs() {
	for _, v := range p.forward {
		if v.op == Label && v.block.id == cfg.None {
			panic(fault.At(int(v.pos), "undefined label %s", v.excerpt()))
		}
		if v.op == forwardRef && v.next == nil {
			panic(fault.At(int(v.pos), "undefined value %s", v.excerpt()))
		}
	}
}

// markTakenBlocks finds the blocks that a blockaddress names.
func (p *parser) markTakenBlocks() {
	taken := p.f.sym.taken
	if len(taken) == 0 {
		return
	}
	blocks := map[string]*Block{}
	for b := range p.f.Blocks() {
		blocks[b.labelKey()] = b
	}
	for _, address := range taken {
		b := blocks[address.label]
		if b == nil {
			label := fault.Excerpt(p.mod.src[address.start:address.end])
			panic(fault.At(address.start, "undefined label %s in %s", label, fault.Excerpt(p.f.sym.spelling)))
		}
		b.markTaken()
	}
}
