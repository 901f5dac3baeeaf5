package libc

import "strings"

// A Function is what C says of one function of its library.
type Function struct {
	Name   string
	Effect Effect

	// The type has a letter for the result, and one for each parameter:
	//
	//	v void    i int       z size_t    l any integer    f float    d double    . more arguments
	//	r a pointer that is only read through, and not kept     R one that may be kept or returned
	//	w a pointer that is not kept                            W any pointer
	result byte
	params string
}

// An Effect is all that a function does beside giving its result. Only one with AnyEffect may fail to return.
type Effect uint8

const (
	AnyEffect  Effect = iota
	ReadsArgs         // it reads what its arguments point to
	WritesArgs        // and may write that
	SetsErrno         // its result depends on its arguments alone
	Allocates         // it gives a new object or null, and may set errno
	Frees             // it ends the life of its argument, and may set errno
)

var table = []struct {
	names, typ string
	effect     Effect
}{
	{"strlen", "z r", ReadsArgs},
	{"strnlen", "z rz", ReadsArgs},
	{"strcmp", "i rr", ReadsArgs},
	{"strncmp memcmp bcmp", "i rrz", ReadsArgs},
	{"strspn strcspn", "z rr", ReadsArgs},
	{"strchr strrchr", "W Ri", ReadsArgs},
	{"memchr", "W Riz", ReadsArgs},
	{"strstr strpbrk", "W Rr", ReadsArgs},
	{"strcpy stpcpy strcat", "W Wr", WritesArgs},
	{"strncpy strncat memcpy memmove", "W Wrz", WritesArgs},
	{"memset", "W Wiz", WritesArgs},

	{"malloc", "W z", Allocates},
	{"calloc", "W zz", Allocates},
	{"free", "v w", Frees},

	{"sqrt exp exp2 log log2 log10 sin cos tan asin acos atan sinh cosh tanh", "d d", SetsErrno},
	{"sqrtf expf exp2f logf log2f log10f sinf cosf tanf asinf acosf atanf sinhf coshf tanhf", "f f", SetsErrno},
	{"pow atan2 fmod", "d dd", SetsErrno},
	{"powf atan2f fmodf", "f ff", SetsErrno},
	{"frexp modf", "d dw", WritesArgs},
	{"frexpf modff", "f fw", WritesArgs},

	// These read the locale or a stream, and a thread may be cancelled in them.
	{"atoi atol atoll", "l r", AnyEffect},
	{"strtol strtoul strtoll strtoull", "l Rwi", AnyEffect},
	{"strtod", "d Rw", AnyEffect},
	{"strdup", "W r", AnyEffect},
	{"puts", "i r", AnyEffect},
	{"fputs", "i rW", AnyEffect},
	{"fread", "z wzzW", AnyEffect},
	{"fwrite", "z rzzW", AnyEffect},
	{"sprintf", "i wr.", AnyEffect},
	{"snprintf", "i wzr.", AnyEffect},
}

var byName = func() map[string]*Function {
	functions := map[string]*Function{}
	for _, row := range table {
		for name := range strings.FieldsSeq(row.names) {
			functions[name] = &Function{Name: name, Effect: row.effect, result: row.typ[0], params: row.typ[2:]}
		}
	}
	return functions
}()

// Keeps reports whether the function may keep or return its argument i, which is a pointer.
func (f *Function) Keeps(i int) bool { return f.params[i] == 'R' || f.params[i] == 'W' }

// OnlyReads reports whether the function does not write through its argument i, which is a pointer.
func (f *Function) OnlyReads(i int) bool { return f.params[i] == 'r' || f.params[i] == 'R' }
