// Package idom is the root of a compiler middle-end toolkit, and has no code of
// its own. Start with [github.com/idom-go/idom/cfg], the mutable graph, and
// [github.com/idom-go/idom/dom], the dominator tree that follows it.
package idom
