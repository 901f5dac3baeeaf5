// Package interp runs LLVM IR in pure Go, and stops at undefined behaviour.
//
// A [Machine] runs main, or any function. It has enough of the C library for test programs, and
// a program reaches nothing outside it but the streams and the functions of its [Options].
//
// A [Reference] records what a module does, and checks that a transformed one does the same. For a
// pipeline of passes, VerifyRun of package pass does that, and names the pass that is at fault.
//
// docs/running.md lists what is checked, what is not, and what the library has.
//
// # Values
//
// Arguments and results pass as these values of Go:
//
//	i1               bool
//	up to i64        int64, with the sign extended; any integer type will do as an argument
//	wider integers   *big.Int, with the sign extended
//	float, double    float64; a float32 will do as an argument
//	ptr              [Pointer]; as an argument, nil is null, and a string is copied as one of C's
//	the others       []any, with one for each element of a struct, an array or a vector
//	void             nil
//
// A scalar that is poison is [Poison], and one with any undefined bit [Undef].
package interp
