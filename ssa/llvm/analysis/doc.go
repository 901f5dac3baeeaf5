// Package analysis says what is known of the values of an LLVM function, for passes.
//
// [Values] has the recurrences of loops, their trip counts, and the range of an integer where it
// is used. It follows every edit of its function by itself. The rest needs no state: what an
// instruction may do, what it costs, and which of its bits are known.
//
// What is said of a value holds unless that is poison.
package analysis
