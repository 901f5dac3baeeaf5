package intrinsic

// ConstrainedPrefix begins the intrinsics that stand for floating-point operations in a strictfp function.
const ConstrainedPrefix = "llvm.experimental.constrained."

// A ConstrainedForm describes one of them.
type ConstrainedForm struct {
	Rounds      bool // it takes a rounding mode
	NamesResult bool // its name ends with the type of its result
	NamesArg    bool // and then with that of its first operand
}

// Constrained returns the form for an opcode or a base name, if it has one.
func Constrained(operation string) (form ConstrainedForm, ok bool) {
	switch operation {
	case "fadd", "fsub", "fmul", "fdiv", "frem", "fma", "fmuladd", Sqrt, "pow", Powi,
		"sin", "cos", "tan", "exp", "exp2", "log", "log2", "log10", "rint", "nearbyint":
		return ConstrainedForm{Rounds: true, NamesResult: true}, true
	case Floor, Ceil, Trunc, "round", "roundeven", "minnum", "maxnum", "minimum", "maximum":
		return ConstrainedForm{NamesResult: true}, true
	case "fptrunc", "sitofp", "uitofp", "lrint", "llrint":
		return ConstrainedForm{Rounds: true, NamesResult: true, NamesArg: true}, true
	case "fpext", "fptosi", "fptoui", "lround", "llround":
		return ConstrainedForm{NamesResult: true, NamesArg: true}, true
	case "fcmp":
		return ConstrainedForm{NamesArg: true}, true
	}
	return form, false
}
