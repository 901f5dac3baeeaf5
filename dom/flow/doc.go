// Package flow answers what can happen along the paths of a graph.
//
// [Path] and its kin find one shortest path that avoids some blocks or edges, as a witness to show to a
// person. [Forward] and [Backward] sum up all paths: they solve a data-flow [Problem] over the
// caller's own [Lattice]. [Witness] finds a path that explains one of the facts.
//
// All take the graph as it is, and do not follow later edits. They write nothing to it, so
// several goroutines may use them at once. For facts about SSA values, Propagate in package ssa is quicker.
package flow
