package llvm

import "github.com/idom-go/idom/ssa/llvm/internal/attr"

// Attrs is a set of the function attributes that matter to a transformation.
// For the others, see [AttrList].
type Attrs uint32

// The attributes. NoRead, NoWrite and ArgMemOnly sum up memory(...) and its older spellings.
const (
	OptNone            = Attrs(attr.OptNone)
	Naked              = Attrs(attr.Naked)
	NoUnwind           = Attrs(attr.NoUnwind)
	WillReturn         = Attrs(attr.WillReturn)
	MustProgress       = Attrs(attr.MustProgress)
	NoReturn           = Attrs(attr.NoReturn)
	ReturnsTwice       = Attrs(attr.ReturnsTwice)
	Speculatable       = Attrs(attr.Speculatable)
	Convergent         = Attrs(attr.Convergent)
	NoDuplicate        = Attrs(attr.NoDuplicate)
	NoMerge            = Attrs(attr.NoMerge)
	StrictFP           = Attrs(attr.StrictFP)
	NullPointerIsValid = Attrs(attr.NullPointerIsValid)
	PresplitCoroutine  = Attrs(attr.PresplitCoroutine)
	Sanitized          = Attrs(attr.Sanitized)  // any of the sanitize_ attributes that check memory accesses
	NoRead             = Attrs(attr.NoRead)     // reads no memory
	NoWrite            = Attrs(attr.NoWrite)    // writes no memory
	ArgMemOnly         = Attrs(attr.ArgMemOnly) // touches only memory that its arguments point to
	NoInline           = Attrs(attr.NoInline)
	AlwaysInline       = Attrs(attr.AlwaysInline)
	InlineHint         = Attrs(attr.InlineHint)
	Cold               = Attrs(attr.Cold)
	OptSize            = Attrs(attr.OptSize) // optsize or minsize
	NoBuiltin          = Attrs(attr.NoBuiltin)
	Instrumented       = Attrs(attr.Instrumented) // any other instrumentation, such as -finstrument-functions

	memoryAttrs  = Attrs(attr.Memory)
	statesMemory = Attrs(attr.StatesMemory)
)

// Has reports whether a holds all of want.
func (a Attrs) Has(want Attrs) bool { return a&want == want }

// with returns the attributes of a function that has both a and b.
func (a Attrs) with(b Attrs) Attrs { return Attrs(attr.Summary(a).With(attr.Summary(b))) }

// summary returns what the list says of a function, as far as Attrs can tell.
func (l AttrList) summary() Attrs {
	var says attr.Summary
	for _, a := range l {
		if a.IsString {
			says = says.With(attr.OfString(a.Name))
		} else {
			says = says.With(attr.OfWord(a.Name, a.Value))
		}
	}
	return Attrs(says) &^ statesMemory
}
