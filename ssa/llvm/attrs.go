package llvm

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// Attrs is a set of the function attributes that matter to a transformation.
// Other attributes stay in the text.
type Attrs uint32

// The attributes. NoRead, NoWrite and ArgMemOnly sum up memory(...) and its older spellings.
const (
	OptNone Attrs = 1 << iota
	Naked
	NoUnwind
	WillReturn
	MustProgress
	NoReturn
	ReturnsTwice
	Speculatable
	Convergent
	NoDuplicate
	NoMerge
	StrictFP
	NullPointerIsValid
	PresplitCoroutine
	Sanitized  // any of the sanitize_ attributes that check memory accesses
	NoRead     // reads no memory
	NoWrite    // writes no memory
	ArgMemOnly // touches only memory that its arguments point to
	NoInline
	AlwaysInline
	InlineHint
	Cold
	OptSize // optsize or minsize
	NoBuiltin
	Instrumented // asks for instrumentation that Sanitized does not cover, such as that of -finstrument-functions

	memoryAttrs = NoRead | NoWrite | ArgMemOnly
	// statesMemory marks a set that has a memory(...) attribute, which may promise nothing.
	statesMemory Attrs = 1 << 30
)

// with returns the attributes of a function that has both a and b. The older
// words for memory add up, but one memory(...) overrides what else is said of
// memory, in an order that has varied. So only what both sides promise is kept.
func (a Attrs) with(b Attrs) Attrs {
	const aboutMemory = memoryAttrs | statesMemory
	if (a|b)&statesMemory != 0 && a&aboutMemory != 0 && b&aboutMemory != 0 {
		return (a|b)&^memoryAttrs | a&b&memoryAttrs
	}
	return a | b
}

// funcAttrWords has the function attributes of LLVM 14 to 22. One that is not
// here is kept all the same, if it is on the line of its call.
var funcAttrWords = map[string]Attrs{
	"optnone": OptNone, "naked": Naked, "nounwind": NoUnwind, "willreturn": WillReturn,
	"mustprogress": MustProgress, "noreturn": NoReturn, "returns_twice": ReturnsTwice,
	"speculatable": Speculatable, "convergent": Convergent, "noduplicate": NoDuplicate, "nomerge": NoMerge,
	"strictfp": StrictFP, "null_pointer_is_valid": NullPointerIsValid, "presplitcoroutine": PresplitCoroutine,
	"sanitize_address": Sanitized, "sanitize_hwaddress": Sanitized, "sanitize_memory": Sanitized, "sanitize_thread": Sanitized,
	"readnone": memoryAttrs, "readonly": NoWrite, "writeonly": NoRead, "argmemonly": ArgMemOnly,
	"noinline": NoInline, "alwaysinline": AlwaysInline, "inlinehint": InlineHint, "cold": Cold,
	"optsize": OptSize, "minsize": OptSize, "nobuiltin": NoBuiltin,
	"sanitize_type": Instrumented, "sanitize_numerical_stability": Instrumented,
	"sanitize_realtime": Instrumented, "sanitize_realtime_blocking": Instrumented,

	"align": 0, "alignstack": 0, "allockind": 0, "allocsize": 0, "builtin": 0,
	"hot": 0, "inaccessiblememonly": 0, "inaccessiblemem_or_argmemonly": 0, "memory": 0,
	"nocallback": 0, "nocf_check": 0, "nofree": 0, "noimplicitfloat": 0,
	"nonlazybind": 0, "noprofile": 0, "norecurse": 0, "noredzone": 0, "nosync": 0,
	"preallocated": 0, "ssp": 0, "sspreq": 0, "sspstrong": 0, "uwtable": 0, "vscale_range": 0,
}

// Has reports whether a holds all of want.
func (a Attrs) Has(want Attrs) bool { return a&want == want }

// attrSummary consumes one function attribute and returns what it says.
func attrSummary(l *lex.Lexer) Attrs {
	word := l.Text()
	if word == "memory" {
		return memoryEffects(l)
	}
	l.SkipAttr()
	if strings.HasPrefix(word, `"`) {
		return stringAttrSummary(strings.Trim(word, `"`))
	}
	return funcAttrWords[word]
}

func stringAttrSummary(name string) Attrs {
	switch name {
	case "coroutine.presplit":
		return PresplitCoroutine
	case "instrument-function-entry", "instrument-function-exit":
		return Instrumented
	}
	return 0
}

func memoryEffects(l *lex.Lexer) Attrs {
	l.Next()
	l.Expect('(')
	attrs := memoryAttrs | statesMemory
	for n := 0; l.More(n, ')'); n++ {
		location := ""
		if l.Tok == lex.Label {
			location = l.Take(lex.Label, "")
		} else if l.Peek().Tok == ':' {
			location = l.Take(lex.Word, "a kind of memory") + ":"
			l.Next()
		}
		switch l.Take(lex.Word, "a kind of access") {
		case "none":
			continue
		case "read":
			attrs &^= NoRead
		case "write":
			attrs &^= NoWrite
		default:
			attrs &^= NoRead | NoWrite
		}
		if location != "argmem:" {
			attrs &^= ArgMemOnly
		}
	}
	return attrs
}
