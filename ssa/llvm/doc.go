// Package llvm reads, edits, verifies and writes LLVM IR in its text form, from
// LLVM 14, with typed pointers, to LLVM 22.
//
// [Parse] and [Module.WriteTo] are the plain way through a module. [Transform]
// is the fast way: it handles the functions in parallel and keeps only those
// that are in work.
//
// # The model
//
// A [Func] is a list of [Block]s, and a block a list of instructions.
// Instructions, parameters and constants are all [Value]s, told apart by their
// [Op]. Each instruction knows its operands, and each instruction and parameter
// its uses. Values and blocks have small IDs, so that a side table is a slice.
//
// A debug record and a call of an llvm.dbg intrinsic are the same thing here: an
// instruction whose Op is [DbgValue], [DbgDeclare] or the like. Its operands follow
// [Value.ReplaceAllUses] but do not count for [Value.IsUsed].
//
// # Edits
//
// A function owns its control-flow graph and its dominator tree ([Func.Graph],
// [Func.Dom]). Each is built on first use and follows every later edit. An edit
// that removes an edge also removes the edge's phi entries. One that adds an edge
// leaves the entries to the caller, who alone knows the values.
//
// Bad input gives an [*Error]. Misuse of the API, such as an operand of the wrong
// type or an edit of a removed block, panics.
//
// # What stays text
//
// Globals, declarations, attributes, metadata and the inside of compound
// constants are indexed but not modelled, and are written back as they came.
// So is each function that was not edited. In one that was, every instruction keeps
// its own text around its current operands, so that flags and attributes of a
// later LLVM survive. Unnamed values are renumbered and comments are dropped.
package llvm
