// Package llvm builds, reads, edits, verifies and writes LLVM IR in its text form,
// from LLVM 14, with typed pointers, to LLVM 22.
//
// There are four ways in:
//
//   - [NewModule] gives an empty module, for a front end.
//   - [Parse] reads a module and all its function bodies.
//   - [Open] reads a body only when it is asked for.
//   - [Transform] streams: it handles the functions in parallel and keeps only those
//     that are in work. It is the fastest, and shows one function at a time.
//
// # The model
//
// A [Module] has [Symbol]s: functions, variables, aliases and ifuncs. The body of
// a function is a [Func], which is a list of [Block]s, and a block is a list of
// instructions. Instructions, parameters and constants are all [Value]s, told apart
// by their [Op]. Each instruction knows its operands, and each instruction and
// parameter its uses. Values and blocks have small IDs, so that a side table is a slice.
//
// A debug record and a call of an llvm.dbg intrinsic are the same thing here: an
// instruction whose Op is [DbgValue], [DbgDeclare] or the like. Its operands follow
// [Value.ReplaceAllUses] but do not count for [Value.IsUsed].
//
// # What is decoded
//
// All that is outside a body stays a span of the source until it is asked for. It
// is then decoded into values: [Properties], [AttrList], [CallSite], [MDNode],
// [DataLayout], and the insides of constants ([Value.Elem], [Value.Expr],
// [Value.FloatBits]). No pass needs to read a spelling.
//
// What was not edited is written back as it came. A function that was is printed
// anew, with any flags and attributes of a later LLVM. Its unnamed values are
// renumbered and its comments are dropped.
//
// # Edits
//
// A [Builder] makes instructions, a [Copier] copies blocks, and a [Variable] spares
// a front end its phis. An [Importer] copies functions and variables to another module.
//
// A function owns its control-flow graph, its dominator and post-dominator trees and
// its loop forest ([Func.Graph], [Func.Dom], [Func.PostDom], [Func.Loops]).
// Each is built on first use and follows every later edit. An edit
// that removes an edge also removes the edge's phi entries. One that adds an edge
// leaves the entries to the caller, who alone knows the values.
//
// Bad input gives an [*Error]. Misuse of the API, such as an operand of the wrong
// type or an edit of a removed block, panics.
//
// # Function passes
//
// [Transform] and [Module.EachFunc] run a pass on several functions at once, and
// the output does not depend on how many. The pass may edit its own function and
// that function's symbol. It may add declarations, variables, comdats, metadata
// nodes and types without a name. Of another function, it may read what a call
// says ([Value.Attrs], [Value.HasArgAttr]) and what [Value.FinishedCallee] returns.
//
// It must not touch any other body, nor change another symbol than its own and
// those that it alone has added. Renaming and removing symbols, and the other edits
// that need the whole module, panic there.
package llvm
