package view

import (
	"fmt"
	"iter"
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
)

// A Kind is one of the graphs that can be drawn over a function's blocks.
type Kind struct {
	Name      string
	CodeLines int // what suits it, when the user does not say

	title            string
	edges            func(*analyses) iter.Seq[edge]
	virtual          string // the name of the node for cfg.None, if there is one
	showsUnreachable bool
	boxesLoops       bool
	isTree           bool
	growsUpward      bool
}

// Kinds lists what can be drawn. The first is the default.
var Kinds = []*Kind{
	{Name: "cfg", title: "control-flow graph", edges: flowEdges, CodeLines: 12, showsUnreachable: true, boxesLoops: true},
	{Name: "dom", title: "dominator tree", edges: dominatorEdges, isTree: true},
	{Name: "postdom", title: "post-dominator tree", edges: postDominatorEdges, isTree: true, virtual: "(exit)", showsUnreachable: true, growsUpward: true},
	{Name: "dj", title: "DJ-graph", edges: djEdges},
	{Name: "cdg", title: "control dependence", edges: dependenceEdges, virtual: "(start)"},
}

// flowEdges yields parallel edges once, because the many edges of a switch would
// hide its targets.
func flowEdges(a *analyses) iter.Seq[edge] {
	return func(yield func(edge) bool) {
		for u := range a.graph.Blocks() {
			for _, way := range a.ways(u) {
				if !yield(edge{u, way.To, a.flowStyle(u, way.To), labelOf(way.Labels)}) {
					return
				}
			}
		}
	}
}

// labelOf names the first few cases that share an edge.
func labelOf(labels []string) string {
	const most = 4
	if len(labels) > most {
		labels = append(labels[:most-1:most-1], fmt.Sprintf("%d more", len(labels)-most+1))
	}
	return visible(strings.Join(labels, ", "))
}

func (a *analyses) flowStyle(u, v cfg.Block) *style {
	switch {
	case !a.tree.Reachable(u):
		return unreachableEdge
	case a.tree.Dominates(v, u):
		return backEdge
	case a.irreducibleEntries[v] && a.entersIrreducible(u, v):
		return irreducibleEdge
	}
	return plainEdge
}

// entersIrreducible reports whether u is outside the irreducible loop that v is
// an entry of. The only loop between v and that one is a natural loop of v's own.
func (a *analyses) entersIrreducible(u, v cfg.Block) bool {
	l := a.forest.Innermost(v)
	if l.Natural() {
		l = l.Parent()
	}
	return !l.Contains(u)
}

func dominatorEdges(a *analyses) iter.Seq[edge] {
	return func(yield func(edge) bool) {
		for b := range a.graph.Blocks() {
			if idom := a.tree.Idom(b); idom != cfg.None && !yield(edge{idom, b, dominatorEdge, ""}) {
				return
			}
		}
	}
}

func postDominatorEdges(a *analyses) iter.Seq[edge] {
	return func(yield func(edge) bool) {
		post := dom.NewPost(a.graph)
		defer post.Close()
		for b := range a.graph.Blocks() {
			if !yield(edge{post.Ipdom(b), b, postDominatorEdge, ""}) {
				return
			}
		}
	}
}

func djEdges(a *analyses) iter.Seq[edge] {
	styles := [...]*style{dom.DEdge: dominatorEdge, dom.BackEdge: backJEdge, dom.CrossEdge: crossJEdge}
	return func(yield func(edge) bool) {
		seen := map[dom.DJEdge]bool{}
		for e := range a.tree.DJEdges() {
			if !seen[e] && !yield(edge{e.From, e.To, styles[e.Kind], ""}) {
				return
			}
			seen[e] = true
		}
	}
}

// dependenceEdges hangs the blocks that always run on a virtual start, as
// Ferrante, Ottenstein and Warren do, so that the picture has one root.
func dependenceEdges(a *analyses) iter.Seq[edge] {
	return func(yield func(edge) bool) {
		post := dom.NewPost(a.graph)
		defer post.Close()
		for b := a.graph.Entry(); b != cfg.None; b = post.Ipdom(b) {
			if !yield(edge{cfg.None, b, dependenceEdge, ""}) {
				return
			}
		}
		for b := range a.graph.Blocks() {
			if !a.tree.Reachable(b) {
				continue
			}
			// An edge controls the post-dominators of its target, up to that of its source.
			labels := map[cfg.Block][]string{}
			for _, way := range a.ways(b) {
				for c := way.To; c != post.Ipdom(b); c = post.Ipdom(c) {
					labels[c] = append(labels[c], way.Labels...)
				}
			}
			for _, controlled := range df.Controls(post, b) {
				if !yield(edge{b, controlled, dependenceEdge, labelOf(labels[controlled])}) {
					return
				}
			}
		}
	}
}
