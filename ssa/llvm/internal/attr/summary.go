package attr

import "strings"

// A Summary is a set of what the attributes of a function say. Package llvm publishes the bits, so they cannot move.
type Summary uint32

// The bits, which llvm.Attrs explains.
const (
	OptNone Summary = 1 << iota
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
	Sanitized
	NoRead
	NoWrite
	ArgMemOnly
	NoInline
	AlwaysInline
	InlineHint
	Cold
	OptSize
	NoBuiltin
	Instrumented

	// Memory is all that can be promised of memory.
	Memory = NoRead | NoWrite | ArgMemOnly
	// StatesMemory marks a set that has a memory(...) attribute, which may promise nothing.
	StatesMemory Summary = 1 << 30
	// MemoryNone is what memory(...) says before its first item.
	MemoryNone = Memory | StatesMemory
)

// With returns the attributes of a function that has both a and b. The older
// words for memory add up, but one memory(...) overrides what else is said of
// memory, in an order that has varied. So only what both sides promise is kept.
func (a Summary) With(b Summary) Summary {
	if (a|b)&StatesMemory != 0 && a&MemoryNone != 0 && b&MemoryNone != 0 {
		return (a|b)&^Memory | a&b&Memory
	}
	return a | b
}

// Allowing takes from a what one item of memory(...) forbids to promise. The location may be empty.
func (a Summary) Allowing(location, access string) Summary {
	switch access {
	case "none":
		return a
	case "read":
		a &^= NoRead
	case "write":
		a &^= NoWrite
	default:
		a &^= NoRead | NoWrite
	}
	if location != "argmem" {
		a &^= ArgMemOnly
	}
	return a
}

// OfWord sums up an attribute that is written without quotes. argument is what stands in its parentheses.
func OfWord(name, argument string) Summary {
	switch {
	case name != "memory":
		return Named(name).Says
	case argument == "":
		return 0
	}
	says := MemoryNone
	for item := range strings.SplitSeq(withoutComments(argument), ",") {
		location, access, hasLocation := strings.Cut(item, ":")
		if !hasLocation {
			location, access = "", item
		}
		says = says.Allowing(strings.TrimSpace(location), strings.TrimSpace(access))
	}
	return says
}

func withoutComments(text string) string {
	if !strings.Contains(text, ";") {
		return text
	}
	var code strings.Builder
	for line := range strings.Lines(text) {
		before, _, _ := strings.Cut(line, ";")
		code.WriteString(before)
	}
	return code.String()
}

// OfString sums up an attribute that is written in quotes.
func OfString(name string) Summary {
	switch name {
	case "coroutine.presplit":
		return PresplitCoroutine
	case "instrument-function-entry", "instrument-function-exit":
		return Instrumented
	}
	return 0
}
