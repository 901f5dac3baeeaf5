package intrinsic

import "strconv"

// A Type is an *llvm.Type, which this package cannot name.
type Type[T any] interface {
	comparable
	Scalar() T
	Len() uint64
	Scalable() bool
	Bits() int
	AddrSpace() int
	String() string
}

// Mangle returns a number's or a pointer's type, or a vector of those, as the full name
// of an intrinsic spells it. For a typed pointer, the pointee must follow.
func Mangle[T Type[T]](t T) string {
	lanes, scalar := "", t.Scalar()
	if scalar != t {
		lanes = "v" + strconv.FormatUint(t.Len(), 10)
	}
	if t.Scalable() {
		lanes = "nx" + lanes
	}
	if scalar.Bits() == 0 { // the data layout has the width of a pointer
		return lanes + "p" + strconv.Itoa(scalar.AddrSpace())
	}
	switch name := scalar.String(); {
	case name[0] == 'i':
		return lanes + name
	case name == "bfloat":
		return lanes + "bf16"
	case name == "ppc_fp128":
		return lanes + "ppcf128"
	}
	return lanes + "f" + strconv.Itoa(scalar.Bits())
}
