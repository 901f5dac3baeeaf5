// Package attr has what is known of the attributes of LLVM 14 to 22: their names, where each may stand, and what
// those of a function promise. An attribute that it does not know may be of a later LLVM.
package attr

import (
	"maps"
	"slices"
	"strings"
)

// A Place is a set of the places where an attribute can stand.
type Place uint8

// The places.
const (
	OnFunc Place = 1 << iota
	OnParam
	OnResult
	onValue  = OnParam | OnResult
	anywhere = OnFunc | onValue
)

// String names a single place.
func (p Place) String() string {
	switch p {
	case OnFunc:
		return "a function"
	case OnParam:
		return "a parameter"
	}
	return "a result"
}

// A Class is the types that a parameter or a result with some attribute can have.
type Class uint8

// The classes. A vector counts as its element.
const (
	AnyType  Class = iota
	AnyValue       // not void
	Integer
	Pointer
	FloatOrAggregate
)

// Info describes an attribute that is written without quotes.
type Info struct {
	Places    Place
	Class     Class
	ABI       bool    // it changes how a value is passed, so a call must repeat it
	TakesType bool    // its argument is a type
	Says      Summary // of a function
}

var table = []struct {
	names string
	Info
}{
	{"inreg", Info{Places: onValue, ABI: true}},
	{"noext", Info{Places: onValue}},
	{"noundef", Info{Places: onValue, Class: AnyValue}},
	{"zeroext signext", Info{Places: onValue, Class: Integer, ABI: true}},
	{"range", Info{Places: onValue, Class: Integer}},
	{"noalias nonnull dereferenceable dereferenceable_or_null", Info{Places: onValue, Class: Pointer}},
	{"nofpclass", Info{Places: onValue, Class: FloatOrAggregate}},

	{"returned immarg", Info{Places: OnParam, Class: AnyValue}},
	{"swiftself swiftasync", Info{Places: OnParam, Class: AnyValue, ABI: true}},
	{"allocalign", Info{Places: OnParam, Class: Integer}},
	{"byval byref sret inalloca elementtype", Info{Places: OnParam, Class: Pointer, ABI: true, TakesType: true}},
	{"nest swifterror", Info{Places: OnParam, Class: Pointer, ABI: true}},
	{"nocapture captures allocptr writable initializes", Info{Places: OnParam, Class: Pointer}},
	{"dead_on_unwind dead_on_return", Info{Places: OnParam, Class: Pointer}},

	{"align", Info{Places: anywhere, Class: Pointer}},
	{"preallocated", Info{Places: OnFunc | OnParam, Class: Pointer, ABI: true, TakesType: true}},
	{"readnone", Info{Places: OnFunc | OnParam, Class: Pointer, Says: Memory}},
	{"readonly", Info{Places: OnFunc | OnParam, Class: Pointer, Says: NoWrite}},
	{"writeonly", Info{Places: OnFunc | OnParam, Class: AnyValue, Says: NoRead}},
	{"nofree", Info{Places: OnFunc | OnParam, Class: AnyValue}},

	{"alwaysinline", ofFunc(AlwaysInline)},
	{"argmemonly", ofFunc(ArgMemOnly)},
	{"cold", ofFunc(Cold)},
	{"convergent", ofFunc(Convergent)},
	{"inlinehint", ofFunc(InlineHint)},
	{"mustprogress", ofFunc(MustProgress)},
	{"naked", ofFunc(Naked)},
	{"nobuiltin", ofFunc(NoBuiltin)},
	{"noduplicate", ofFunc(NoDuplicate)},
	{"noinline", ofFunc(NoInline)},
	{"nomerge", ofFunc(NoMerge)},
	{"noreturn", ofFunc(NoReturn)},
	{"nounwind", ofFunc(NoUnwind)},
	{"null_pointer_is_valid", ofFunc(NullPointerIsValid)},
	{"optnone", ofFunc(OptNone)},
	{"optsize minsize", ofFunc(OptSize)},
	{"presplitcoroutine", ofFunc(PresplitCoroutine)},
	{"returns_twice", ofFunc(ReturnsTwice)},
	{"sanitize_address sanitize_hwaddress sanitize_memory sanitize_thread", ofFunc(Sanitized)},
	{"speculatable", ofFunc(Speculatable)},
	{"strictfp", ofFunc(StrictFP)},
	{"willreturn", ofFunc(WillReturn)},
	{`allockind allocsize builtin disable_sanitizer_instrumentation fn_ret_thunk_extern hot
	  inaccessiblemem_or_argmemonly inaccessiblememonly jumptable memory nocallback nocf_check noimplicitfloat
	  nonlazybind noprofile norecurse noredzone nosanitize_bounds nosanitize_coverage nosync optdebug optforfuzzing
	  safestack sanitize_memtag shadowcallstack skipprofile speculative_load_hardening ssp sspreq sspstrong uwtable
	  vscale_range`, ofFunc(0)},

	// The places of these are not checked.
	{"sanitize_type sanitize_numerical_stability", Info{Places: anywhere, Says: Instrumented}},
	{"sanitize_realtime sanitize_realtime_blocking", Info{Places: anywhere, Says: Instrumented}},
	{`alignstack coro_elide_safe coro_only_destroy_when_complete hybrid_patchable nocreateundeforpoison
	  nodivergencesource nosanitize_realtime sanitize_alloc_token sanitize_realtime_unsafe`, Info{Places: anywhere}},
}

func ofFunc(says Summary) Info { return Info{Places: OnFunc, Says: says} }

var byName = func() map[string]Info {
	infos := make(map[string]Info, 128)
	for _, row := range table {
		for name := range strings.FieldsSeq(row.names) {
			infos[name] = row.Info
		}
	}
	return infos
}()

// Named describes an attribute. For one that is not known the result is zero.
func Named(name string) Info { return byName[name] }

// Known reports whether some LLVM from 14 to 22 has the attribute.
func (i Info) Known() bool { return i.Places != 0 }

// Names returns the names of all attributes in order, with spaces between them.
func Names() string { return strings.Join(slices.Sorted(maps.Keys(byName)), " ") }
