package intrinsic

// The base names that passes ask for. Most instructions have the base name "", and
// to compare that with a constant is to compare two lengths.
const (
	Memcpy        = "memcpy"
	Memmove       = "memmove"
	Memset        = "memset"
	LifetimeStart = "lifetime.start"
	LifetimeEnd   = "lifetime.end"
	StackSave     = "stacksave"
	StackRestore  = "stackrestore"
	Assume        = "assume"
	IsConstant    = "is.constant"
	ObjectSize    = "objectsize"
	ScopeDecl     = "experimental.noalias.scope.decl"
	TypeIDFor     = "eh.typeid.for"

	Abs        = "abs"
	Ctlz       = "ctlz"
	Cttz       = "cttz"
	Ctpop      = "ctpop"
	Bswap      = "bswap"
	BitReverse = "bitreverse"
	Fshl       = "fshl"
	Fshr       = "fshr"

	Fabs  = "fabs"
	Floor = "floor"
	Ceil  = "ceil"
	Trunc = "trunc"
	Sqrt  = "sqrt"
	Powi  = "powi"
)

// IsLifetimeMarker reports whether an intrinsic starts or ends the life of an alloca.
func IsLifetimeMarker(base string) bool { return base == LifetimeStart || base == LifetimeEnd }

// IsTransfer reports whether an intrinsic is memcpy, memmove or memset, which passes may rewrite.
func IsTransfer(base string) bool { return IsCopy(base) || base == Memset }

// IsCopy reports whether an intrinsic is a transfer that reads memory.
func IsCopy(base string) bool { return base == Memcpy || base == Memmove }

// HasVolatileArg reports whether the last argument of an intrinsic says if it is volatile.
func HasVolatileArg(base string) bool {
	return IsTransfer(base) || base == "memcpy.inline" || base == "memset.inline"
}

// LeavesNoCode reports whether an intrinsic only tells the optimiser something.
func LeavesNoCode(base string) bool {
	return IsLifetimeMarker(base) || base == Assume || base == ScopeDecl
}

// IsExpect reports whether an intrinsic gives its first argument, and says that this is likely to be its second.
func IsExpect(base string) bool { return base == "expect" || base == "expect.with.probability" }

// IsQuestion reports whether an intrinsic asks what the optimiser knows.
func IsQuestion(base string) bool { return base == IsConstant || base == ObjectSize }

// CountsBits reports whether the result of an intrinsic is at most the width of its argument.
func CountsBits(base string) bool { return base == Ctlz || base == Cttz || base == Ctpop }

// An Operation is what an intrinsic computes of two integers.
type Operation uint8

const (
	Add Operation = iota + 1
	Sub
	Mul
	Min
	Max
	Compare // -1, 0 or 1
)

// An Arithmetic describes an intrinsic of two integers. The zero one is that of any other.
type Arithmetic struct {
	Op     Operation
	Signed bool
	// Checked says that the result is a pair: the wrapped number, and whether it has wrapped.
	// Otherwise a sum or a difference saturates.
	Checked bool
}

// ArithmeticOf returns what an intrinsic computes of two integers.
func ArithmeticOf(base string) (a Arithmetic) {
	if base == "" || base[0] != 's' && base[0] != 'u' {
		return a
	}
	switch base[1:] {
	case "add.with.overflow":
		a.Op, a.Checked = Add, true
	case "sub.with.overflow":
		a.Op, a.Checked = Sub, true
	case "mul.with.overflow":
		a.Op, a.Checked = Mul, true
	case "add.sat":
		a.Op = Add
	case "sub.sat":
		a.Op = Sub
	case "min":
		a.Op = Min
	case "max":
		a.Op = Max
	case "cmp":
		a.Op = Compare
	default:
		return a
	}
	a.Signed = base[0] == 's'
	return a
}
