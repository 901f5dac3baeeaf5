package llvm

import (
	"math"
	"strconv"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// maxDepth limits the nesting of types and of constants, and the chains that are followed through metadata.
const maxDepth = lex.MaxDepth

// maxTypeText limits the spelled-out size of a type, which aliases of aliases
// could otherwise double at each step.
const maxTypeText = 16 << 20

// A reader parses what the top level and function bodies share: types,
// attributes, constants and metadata.
type reader struct {
	lex.Lexer
	typeMaker
	depth int
	stack []*Type // the fields of the types that are being read
	// skimming is set at the top level, where a name may be used before its definition.
	skimming bool
	// rereading is set for text that has been checked or built, and may name what is new.
	rereading bool
	// unchecked has the positions of the names that the skim has yet to look up.
	unchecked []int
}

// primitiveType returns the type that a single word names, or nil.
func primitiveType(word string) *Type {
	switch word {
	case "ptr":
		return ptrType
	case "i1":
		return boolType
	case "i8":
		return &narrowInts[8]
	case "i32":
		return &narrowInts[32]
	case "i64":
		return &narrowInts[64]
	case "void":
		return voidType
	case "label":
		return labelType
	case "float":
		return floatType
	case "double":
		return doubleType
	case "token":
		return tokenType
	case "metadata":
		return metadataType
	}
	switch word[0] {
	case 'i':
		if spell.IsNumber(word[1:]) {
			if bits, err := strconv.Atoi(word[1:]); err == nil && 1 <= bits && bits <= maxIntBits {
				return IntType(bits)
			}
		}
	case 'h', 'b', 'x', 'f', 'p':
		return rareTypes[word]
	}
	return nil
}

// atModifier reports whether the cursor is on a flag or attribute that stands
// before a type.
func (r *reader) atModifier() bool {
	if r.Tok != lex.Word {
		return false
	}
	word := r.Text()
	return primitiveType(word) == nil && word != "target" && (word[0] != 'i' || !spell.IsNumber(word[1:]))
}

func (r *reader) parseType() *Type {
	t := r.baseType()
	for {
		switch {
		case r.Tok == '*':
			r.Next()
			t = r.pointerTo(t, 0)
		case r.Tok == '(':
			t = r.funcType(t)
		case r.IsWord("addrspace"):
			space := r.addrSpace()
			r.Expect('*')
			t = r.pointerTo(t, space)
		default:
			return t
		}
		r.checkLimits(t)
	}
}

func (r *reader) checkLimits(t *Type) *Type {
	r.checkDepth(t.depth)
	if len(t.text) > maxTypeText {
		r.Failf("type is longer than %d bytes when written out", maxTypeText)
	}
	return t
}

func (r *reader) checkDepth(depth int) {
	if depth > lex.MaxDepth {
		r.Failf("type is nested more than %d deep", lex.MaxDepth)
	}
}

// innerType parses a type inside another.
func (r *reader) innerType() *Type {
	r.depth++
	r.checkDepth(r.depth)
	t := r.parseType()
	r.depth--
	return t
}

func (r *reader) baseType() *Type {
	switch r.Tok {
	case lex.Word:
		if t := primitiveType(r.Text()); t != nil {
			r.Next()
			if t == ptrType && r.IsWord("addrspace") {
				return r.opaquePointer(r.addrSpace())
			}
			return t
		}
		if r.IsWord("target") {
			return r.targetType()
		}
	case lex.Local, lex.LocalID:
		t := r.namedType()
		r.Next()
		return t
	case '[':
		return r.sequenceType(ArrayKind, math.MaxUint64)
	case '<', '{':
		if !r.atStruct() {
			return r.sequenceType(VectorKind, math.MaxUint32)
		}
		return r.checkLimits(r.intern(r.structBody()))
	}
	r.Expected("a type")
	return nil
}

// namedType returns the type that the current token names.
func (r *reader) namedType() *Type {
	key := spell.Key(r.Text()[1:])
	t := r.mod.namedTypes[key]
	if t == nil && r.rereading {
		t = r.mod.addedType(key)
	}
	if t == nil {
		if !r.skimming {
			r.Failf("undefined type %s", fault.Excerpt(r.Text()))
		}
		t = &Type{mod: r.mod, kind: StructKind, named: true, text: r.Text(), hash: hashString(r.Text())}
		r.mod.namedTypes[key] = t
		r.mod.undefinedTypes[t] = r.Start
	}
	return t
}

func (r *reader) addrSpace() (space uint64) {
	r.Next()
	r.Expect('(')
	if r.Tok == lex.String {
		var known bool
		space, known = r.mod.layout.spec.SpaceNamed(spell.Unquote(r.Text()))
		if !known {
			r.Expected(`an address space number, "A", "G", "P" or a name from the data layout`)
		}
		r.Next()
	} else {
		space = r.Unsigned("an address space", 1<<24-1)
	}
	r.Expect(')')
	return space
}

func (r *reader) elementType() *Type {
	start := r.Start
	t := r.innerType()
	if !t.holdsValue() || t == labelType {
		panic(fault.At(start, "%s cannot be an element of another type", t.excerpt()))
	}
	return t
}

func (r *reader) sequenceType(kind TypeKind, maxLen uint64) *Type {
	s := shape{kind: kind}
	start, closing := r.Start, lex.CloserOf(r.Tok)
	r.Next()
	if kind == VectorKind && r.AcceptWord("vscale") {
		r.ExpectWord("x")
		s.scalable = true
	}
	s.size = r.Unsigned("a number of elements", maxLen)
	r.ExpectWord("x")
	s.elem = r.elementType()
	r.Expect(closing)
	if kind == VectorKind && (s.size == 0 || !s.elem.isScalar() && s.elem.kind != TargetKind) {
		panic(fault.At(start, "a vector holds one or more integers, floats or pointers"))
	}
	return r.checkLimits(r.intern(s))
}

func (r *reader) atStruct() bool {
	return r.Tok == '{' || r.Tok == '<' && r.Peek().Tok == '{'
}

// structBody parses the fields of a struct. They last until the next type is read.
func (r *reader) structBody() shape {
	s, base := shape{kind: StructKind, packed: r.Accept('<')}, len(r.stack)
	r.Expect('{')
	for n := 0; r.More(n, '}'); n++ {
		field := r.elementType()
		r.stack = append(r.stack, field)
	}
	if s.packed {
		r.Expect('>')
	}
	s.fields, r.stack = r.stack[base:], r.stack[:base]
	return s
}

func (r *reader) funcType(result *Type) *Type {
	s, base := shape{kind: FuncKind, elem: result}, len(r.stack)
	r.Next()
	for n := 0; r.More(n, ')'); n++ {
		s.variadic = r.AcceptWord("...")
		if s.variadic {
			r.Expect(')')
			break
		}
		param := r.innerType()
		r.stack = append(r.stack, param)
	}
	s.fields, r.stack = r.stack[base:], r.stack[:base]
	return r.intern(s)
}

func (r *reader) targetType() *Type {
	r.Next()
	r.Expect('(')
	params := &targetParams{name: spell.Unquote(r.Take(lex.String, "the name of a target type"))}
	for r.More(1, ')') {
		if r.Tok == lex.Int || len(params.ints) > 0 {
			params.ints = append(params.ints, uint32(r.Unsigned("a number of 32 bits", math.MaxUint32)))
		} else {
			params.types = append(params.types, r.innerType())
		}
	}
	return r.checkLimits(r.intern(shape{kind: TargetKind, target: params}))
}
