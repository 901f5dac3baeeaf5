package vm

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/arith"
)

// A reg is the number of a register.
type reg = int32

// A step is an instruction of the machine. The loop in exec.go does the common case of the
// common steps. Whenever that does not apply, it calls careful, which does the whole job.
type step struct {
	op          opcode
	width       uint8 // of an index, in bits; of an access, in bytes
	to, a, b, c reg
	n           uint64 // a scale or an offset
	align       uint64
	arith       arith.Op
	careful     func(m *Machine, s *step, r []Cell)
	call        *callSite
	at          *llvm.Value // what it was lowered from
}

type opcode uint8

const (
	opRare    opcode = iota // has only the careful way
	opMove                  // to = a
	opCompute               // to = arith(a, b, c)
	opSelect                // to = a ? b : c
	opOffset                // to = a + b*n, with the flags of arith
	opDefined               // a must be

	opLoad        // to = *(a + n), a number
	opLoadPointer // the same, a pointer
	opStore       // *(a + n) = b, a number
	opStorePointer
	opCheckedMove // to = a, where c is an alloca that lives in a register, and is in its lifetime

	opJump   // to the step b
	opBranch // to the step b if a, or else c
	opCall
	opReturn // a
)

// A function is what a pointer to code leads to.
type function struct {
	symbol *llvm.Symbol // nil for a constant expression and for most intrinsics
	name   string
	typ    *llvm.Type
	conv   string
	native Native

	isReady  bool // the rest has been made
	contract *contract
	steps    []step
	initial  []Cell // its registers, with the constants in place; the parameters come first
	result   int    // cells
	// targets has the step of each label. Those below the number of blocks are the blocks' IDs.
	targets []int

	held   uint64   // bytes, for its steps and its spare frames
	spare  []*frame // whose registers have the constants already
	active int      // calls under way
}

// A callSite is a call, an invoke, or a call that Go makes.
type callSite struct {
	callee   reg
	known    *function // the callee, unless the call is indirect
	args     []argument
	result   reg
	cells    int // of the result
	returns  *llvm.Type
	conv     string
	contract *contract
	isTail   bool // the callee must leave the caller's allocas alone
	replaces bool // it is a guaranteed tail call
	forwards bool // and passes on the caller's variadic arguments
	unwind   int  // the step at which an invoke catches, or 0

	// The latest callee that the site was found to fit, and their joint contract.
	fitted *function
	joint  *contract
}

type argument struct {
	typ   *llvm.Type
	at    reg
	cells int
	byval *llvm.Type
	align uint64 // of a byval copy
}
