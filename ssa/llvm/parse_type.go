package llvm

import (
	"math"
	"strconv"
	"strings"
)

// maxTypeText limits the spelled-out size of a type, which aliases of aliases
// could otherwise double at each step.
const maxTypeText = 16 << 20

// A reader parses what the top level and function bodies share: types,
// attributes, constants and metadata.
type reader struct {
	lexer
	typeMaker
	depth int
	stack []*Type // the fields of the types that are being read
	// skimming is set at the top level, where a name may be used before its definition.
	skimming bool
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
		if isNumber(word[1:]) {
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
	if r.tok != tokWord {
		return false
	}
	word := r.text()
	return primitiveType(word) == nil && word != "target" && (word[0] != 'i' || !isNumber(word[1:]))
}

func (r *reader) parseType() *Type {
	t := r.baseType()
	for {
		switch {
		case r.tok == '*':
			r.next()
			t = r.pointerTo(t, 0)
		case r.tok == '(':
			t = r.funcType(t)
		case r.isWord("addrspace"):
			space := r.addrSpace()
			r.expect('*')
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
		r.failf("type is longer than %d bytes when written out", maxTypeText)
	}
	return t
}

func (r *reader) checkDepth(depth int) {
	if depth > maxDepth {
		r.failf("type is nested more than %d deep", maxDepth)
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
	switch r.tok {
	case tokWord:
		if t := primitiveType(r.text()); t != nil {
			r.next()
			if t == ptrType && r.isWord("addrspace") {
				return r.opaquePointer(r.addrSpace())
			}
			return t
		}
		if r.isWord("target") {
			return r.targetType()
		}
	case tokLocal, tokLocalID:
		t := r.namedType()
		r.next()
		return t
	case '[':
		return r.sequenceType(ArrayKind, math.MaxUint64)
	case '<', '{':
		if !r.atStruct() {
			return r.sequenceType(VectorKind, math.MaxUint32)
		}
		return r.checkLimits(r.intern(r.structBody()))
	}
	r.expected("a type")
	return nil
}

// namedType returns the type that the current token names.
func (r *reader) namedType() *Type {
	key := nameKey(r.text()[1:])
	t := r.mod.namedTypes[key]
	if t == nil {
		if !r.skimming {
			r.failf("undefined type %s", excerpt(r.text()))
		}
		t = &Type{kind: StructKind, named: true, text: r.text()}
		r.mod.namedTypes[key] = t
		r.mod.undefinedTypes[t] = r.start
	}
	return t
}

func (r *reader) addrSpace() (space uint64) {
	r.next()
	r.expect('(')
	if r.tok == tokString {
		var known bool
		space, known = r.mod.spaceNamed(unquote(r.text()))
		if !known {
			r.expected(`an address space number, "A", "G", "P" or a name from the data layout`)
		}
		r.next()
	} else {
		space = r.unsigned("an address space", 1<<24-1)
	}
	r.expect(')')
	return space
}

func (r *reader) elementType() *Type {
	start := r.start
	t := r.innerType()
	if !t.holdsValue() || t == labelType {
		panic(faultf(start, "%s cannot be an element of another type", excerpt(t.text)))
	}
	return t
}

func (r *reader) sequenceType(kind TypeKind, maxLen uint64) *Type {
	s, start, closing := shape{kind: kind}, r.start, closerOf(r.tok)
	r.next()
	if kind == VectorKind && r.acceptWord("vscale") {
		r.expectWord("x")
		s.scalable = true
	}
	s.size = r.unsigned("a number of elements", maxLen)
	r.expectWord("x")
	s.elem = r.elementType()
	r.expect(closing)
	if k := s.elem.kind; kind == VectorKind && (s.size == 0 || k != IntKind && k != FloatKind && k != PointerKind && k != TargetKind) {
		panic(faultf(start, "a vector holds one or more integers, floats or pointers"))
	}
	return r.checkLimits(r.intern(s))
}

func (r *reader) atStruct() bool {
	return r.tok == '{' || r.tok == '<' && r.peek().tok == '{'
}

// structBody parses the fields of a struct. They last until the next type is read.
func (r *reader) structBody() shape {
	s, base := shape{kind: StructKind, packed: r.accept('<')}, len(r.stack)
	r.expect('{')
	for n := 0; r.more(n, '}'); n++ {
		field := r.elementType()
		r.stack = append(r.stack, field)
	}
	if s.packed {
		r.expect('>')
	}
	s.fields, r.stack = r.stack[base:], r.stack[:base]
	return s
}

func (r *reader) funcType(result *Type) *Type {
	s, base := shape{kind: FuncKind, elem: result}, len(r.stack)
	r.next()
	for n := 0; r.more(n, ')'); n++ {
		s.variadic = r.acceptWord("...")
		if s.variadic {
			r.expect(')')
			break
		}
		param := r.innerType()
		r.stack = append(r.stack, param)
	}
	s.fields, r.stack = r.stack[base:], r.stack[:base]
	return r.intern(s)
}

func (r *reader) targetType() *Type {
	r.next()
	r.expect('(')
	parts := []string{r.take(tokString, "the name of a target type")}
	for r.more(1, ')') {
		if r.tok == tokInt {
			parts = append(parts, r.take(tokInt, ""))
		} else {
			parts = append(parts, r.innerType().text)
		}
	}
	return r.checkLimits(r.intern(shape{kind: TargetKind, text: "target(" + strings.Join(parts, ", ") + ")"}))
}
