package graphfile

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
)

func TestChoiceOfEntry(t *testing.T) {
	const gcc = `subgraph "cluster_f" { fn_0_basic_block_2 [label=x]; fn_0_basic_block_1; fn_0_basic_block_0 -> fn_0_basic_block_2 }`
	for _, c := range []struct{ text, option, want, note string }{
		{text: "a b\nb a\nb c\n", want: "a"},
		{text: "a b\nc a\nc c\n", want: "c", note: `g:2:1: note: the entry of the graph is taken to be "c", the only vertex`},
		{text: "a b\nc d\nd c\nd a\n", want: "c", note: "the first of several"},
		{text: "a b\nc b\n", want: "a", note: "leaves 1 of 3 vertices unreachable"},
		{text: "a b\ndead b\nEntry a\n", want: "Entry", note: "leaves 1 of 4"},
		{text: "p sp 3 2\na 2 3\na 1 2\n", want: "1", note: "the only vertex"},
		{text: "p sp 3 2\na 2 3\na 1 2\n", option: "03", want: "3"},
		{text: "a b\nc a\n", option: "a", want: "a"},
		{text: "digraph { a [label=b]; b [label=c]; a -> b }", option: "b", want: "b"},
		{text: "digraph { a [label=b]; b [label=c]; a -> b }", option: "c", want: "b"},
		{text: "digraph x { a -> b } digraph y { c -> d }", option: "b", want: "b c", note: `graph "y" has no vertex "b"`},

		// A compiler's entry stands even if dead code leads to it.
		{text: "digraph { bb0__0_1; bb1__0_1 -> bb0__0_1 }", want: "bb0__0_1"},
		{text: `digraph "CFG for 'f' function" { Node0x1; Node0x2 -> Node0x1 }`, want: "Node0x1"},
		{text: `digraph "Call graph" { Node0x1; Node0x2 -> Node0x1 }`, want: "Node0x2", note: "the only vertex"},

		// Overloaded functions share a name. Other people's subgraphs are no functions.
		{text: "digraph {" + gcc + gcc + "}", want: "fn_0_basic_block_0 fn_0_basic_block_0"},
		{text: "digraph { subgraph cluster_a { a } subgraph cluster_b { b } }", want: "a", note: "leaves 1 of 2"},
	} {
		f, err := Parse("g", []byte(c.text), Options{Entry: c.option})
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		var entries []string
		for _, g := range f.Graphs {
			entries = append(entries, g.Names[g.CFG.Entry()])
		}
		notes := strings.Join(f.Notes, "\n")
		if strings.Join(entries, " ") != c.want || !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%q starts at %q with notes %q; want %q, %q", c.text, entries, notes, c.want, c.note)
		}
	}
}

func TestEntryIsTheFirstThatReachesAll(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var text string
		for range 8 {
			text += fmt.Sprintln(random.IntN(6), random.IntN(6))
		}
		f, err := Parse("g", []byte(text), Options{})
		if err != nil {
			t.Fatal(err)
		}
		g := f.Graphs[0]
		blocks := slices.Collect(g.CFG.Blocks())
		want := max(0, slices.IndexFunc(blocks, func(entry cfg.Block) bool {
			tree := dom.New(cfg.New(len(blocks), entry, g.Edges...))
			return !slices.ContainsFunc(blocks, func(b cfg.Block) bool { return !tree.Reachable(b) })
		}))
		if got := g.CFG.Entry(); got != cfg.Block(want) {
			t.Fatalf("%q starts at block %d, want %d", text, got, want)
		}
	}
}
