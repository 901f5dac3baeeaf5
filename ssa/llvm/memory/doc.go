// Package memory says which accesses of an LLVM function may touch the same bytes,
// and what may have written the bytes that a load reads.
//
// [Aliases] is the alias analysis. [SSA] is Memory SSA: all of memory is one
// variable, which each store, call and fence defines. It follows every edit of
// its function by itself, so there is no updater to call.
//
// Both keep caches, so one goroutine at a time may ask them.
package memory
