package llvm

// An Op says what a [Value] is: an instruction's opcode, or a kind of constant.
// Later releases may add more, so rely on the names and not on their numbers.
type Op uint8

// Values that are not instructions.
const (
	forwardRef Op = iota // stands in for a value that the parser has yet to meet
	Param
	Label // a block, as the operand of a call

	ConstInt // a scalar integer
	Undef
	Poison
	Null       // a null pointer
	Zero       // zeroinitializer, of a type that is not an integer or a pointer
	Global     // the address of a function or of a global variable
	OtherConst // any other constant, such as a float, an aggregate or an expression
	InlineAsm
	Metadata // metadata, as the operand of a call
)

// Terminators.
const (
	Ret Op = iota + Metadata + 1
	Br
	Switch
	IndirectBr
	Invoke
	CallBr
	Resume
	CatchSwitch
	CatchRet
	CleanupRet
	Unreachable
)

// Binary operators.
const (
	Add Op = iota + Unreachable + 1
	Sub
	Mul
	UDiv
	SDiv
	URem
	SRem
	Shl
	LShr
	AShr
	And
	Or
	Xor
	FAdd
	FSub
	FMul
	FDiv
	FRem
)

// Casts.
const (
	Trunc Op = iota + FRem + 1
	ZExt
	SExt
	FPTrunc
	FPExt
	FPToUI
	FPToSI
	UIToFP
	SIToFP
	PtrToInt
	PtrToAddr
	IntToPtr
	BitCast
	AddrSpaceCast
)

// Other instructions.
const (
	FNeg Op = iota + AddrSpaceCast + 1
	ICmp
	FCmp
	Select
	Freeze
	ExtractElement
	InsertElement
	ShuffleVector
	GetElementPtr
	ExtractValue
	InsertValue
	Phi
	Alloca
	Load
	Store
	Fence
	CmpXchg
	AtomicRMW
	Call
	VAArg
	LandingPad
	CatchPad
	CleanupPad
)

// Debug instructions. Each stands for a debug record and for a call of the
// llvm.dbg intrinsic of the same name.
const (
	DbgValue Op = iota + CleanupPad + 1
	DbgDeclare
	DbgAssign
	DbgLabel
	DbgOther // dbg.addr and #dbg_declare_value
)

var opNames = [...]string{
	forwardRef: "forward reference", Param: "parameter", Label: "label", ConstInt: "integer",
	Undef: "undef", Poison: "poison", Null: "null", Zero: "zeroinitializer", Global: "global",
	OtherConst: "constant", InlineAsm: "asm", Metadata: "metadata",

	Ret: "ret", Br: "br", Switch: "switch", IndirectBr: "indirectbr", Invoke: "invoke", CallBr: "callbr",
	Resume: "resume", CatchSwitch: "catchswitch", CatchRet: "catchret", CleanupRet: "cleanupret",
	Unreachable: "unreachable",

	Add: "add", Sub: "sub", Mul: "mul", UDiv: "udiv", SDiv: "sdiv", URem: "urem", SRem: "srem",
	Shl: "shl", LShr: "lshr", AShr: "ashr", And: "and", Or: "or", Xor: "xor",
	FAdd: "fadd", FSub: "fsub", FMul: "fmul", FDiv: "fdiv", FRem: "frem",

	Trunc: "trunc", ZExt: "zext", SExt: "sext", FPTrunc: "fptrunc", FPExt: "fpext", FPToUI: "fptoui",
	FPToSI: "fptosi", UIToFP: "uitofp", SIToFP: "sitofp", PtrToInt: "ptrtoint", PtrToAddr: "ptrtoaddr",
	IntToPtr: "inttoptr", BitCast: "bitcast", AddrSpaceCast: "addrspacecast",

	FNeg: "fneg", ICmp: "icmp", FCmp: "fcmp", Select: "select", Freeze: "freeze",
	ExtractElement: "extractelement", InsertElement: "insertelement", ShuffleVector: "shufflevector",
	GetElementPtr: "getelementptr", ExtractValue: "extractvalue", InsertValue: "insertvalue", Phi: "phi",
	Alloca: "alloca", Load: "load", Store: "store", Fence: "fence", CmpXchg: "cmpxchg", AtomicRMW: "atomicrmw",
	Call: "call", VAArg: "va_arg", LandingPad: "landingpad", CatchPad: "catchpad", CleanupPad: "cleanuppad",

	DbgValue: "#dbg_value", DbgDeclare: "#dbg_declare", DbgAssign: "#dbg_assign", DbgLabel: "#dbg_label",
	DbgOther: "#dbg",
}

// String returns the opcode as LLVM writes it.
func (op Op) String() string { return opNames[op] }

// IsConst reports whether op is a kind of constant.
func (op Op) IsConst() bool { return ConstInt <= op && op <= OtherConst }

// IsInstr reports whether op is the opcode of an instruction.
func (op Op) IsInstr() bool { return op >= Ret }

// IsTerminator reports whether op ends a block.
func (op Op) IsTerminator() bool { return Ret <= op && op <= Unreachable }

// IsBinary reports whether op is an arithmetic or bitwise operator on two values.
func (op Op) IsBinary() bool { return Add <= op && op <= FRem }

// IsCast reports whether op converts a value to another type.
func (op Op) IsCast() bool { return Trunc <= op && op <= AddrSpaceCast }

// IsCall reports whether op is Call, Invoke or CallBr.
func (op Op) IsCall() bool { return op == Call || op == Invoke || op == CallBr }

// IsPad reports whether op begins a block that only unwinding can enter.
func (op Op) IsPad() bool { return LandingPad <= op && op <= CleanupPad || op == CatchSwitch }

// IsDebug reports whether op only describes the program to a debugger.
func (op Op) IsDebug() bool { return op >= DbgValue }

// isLocal reports whether values of this kind have a name and a list of uses.
func (op Op) isLocal() bool { return op <= Label || op >= Ret }

// opTable is a hash table of the opcodes, with linear probing.
var opTable = func() (table [256]Op) {
	for op := Ret; op < DbgValue; op++ {
		i := opHash(opNames[op])
		for table[i] != 0 {
			i++
		}
		table[i] = op
	}
	return table
}()

func opHash(word string) byte {
	return word[0]*31 + word[len(word)/2]*7 + word[len(word)-1]*3 + byte(len(word))
}

// opcode returns the opcode that word spells, or zero.
func opcode(word string) Op {
	i := opHash(word)
	for opTable[i] != 0 && opNames[opTable[i]] != word {
		i++
	}
	return opTable[i]
}

// A Predicate is the condition that an icmp or fcmp tests.
type Predicate uint8

// The predicates of icmp.
const (
	EQ Predicate = iota + 1
	NE
	UGT
	UGE
	ULT
	ULE
	SGT
	SGE
	SLT
	SLE
)

// The predicates of fcmp. Where either operand is NaN, the ordered ones (O) are false and the unordered ones (U) true.
const (
	FloatFalse Predicate = iota + SLE + 1
	FloatOEQ
	FloatOGT
	FloatOGE
	FloatOLT
	FloatOLE
	FloatONE
	FloatORD
	FloatUNO
	FloatUEQ
	FloatUGT
	FloatUGE
	FloatULT
	FloatULE
	FloatUNE
	FloatTrue
)

var predicateNames = [...]string{
	"", "eq", "ne", "ugt", "uge", "ult", "ule", "sgt", "sge", "slt", "sle",
	"false", "oeq", "ogt", "oge", "olt", "ole", "one", "ord", "uno", "ueq", "ugt", "uge", "ult", "ule", "une", "true",
}

// String returns the predicate as LLVM writes it.
func (p Predicate) String() string { return predicateNames[p] }

// predicate returns the predicate of op that word spells, or zero.
func predicate(op Op, word string) Predicate {
	first, end := EQ, FloatFalse
	if op == FCmp {
		first, end = end, Predicate(len(predicateNames))
	}
	for p := first; p < end; p++ {
		if predicateNames[p] == word {
			return p
		}
	}
	return 0
}
