package loop_test

import (
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/cut"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/test/graphgen"
)

// Run this with -race. It reads every kind of analysis, straight after an edit.
func TestConcurrentReaders(t *testing.T) {
	graphgen.Property{Graphs: 5, MaxBlocks: 30, Edits: 20, Start: func(s *graphgen.Source) func() error {
		g := s.Graph
		tree, post, cuts := dom.New(g), dom.NewPost(g), cut.New(g)
		loops, tracked := loop.New(tree), df.Track(tree, s.Blocks(3)...)
		read := func() (answers []any) {
			for b := range g.Blocks() {
				answers = append(answers, tree.NCA(b, g.Entry()), slices.Collect(tree.Preorder(b)), post.Ipdom(b), loops.Depth(b),
					df.Frontier(tree, b), df.Iterated(tree, b), df.Controls(post, b), df.ControlledBy(post, b), cuts.IsPoint(b))
			}
			for l := range loops.All() {
				answers = append(answers, l.Blocks(), l.Entries(), l.Exits(), l.Latches(), l.Contains(g.Entry()))
			}
			return append(answers, tracked.Phis(), post.Roots(), cuts.Bridges(), slices.Collect(tree.DJEdges()), dom.Verify(g, tree.Idom))
		}
		return func() error {
			var readers sync.WaitGroup
			answers := make([]string, 4)
			for i := range answers {
				readers.Go(func() { answers[i] = fmt.Sprint(read()) })
			}
			readers.Wait()
			if len(slices.Compact(answers)) != 1 {
				return fmt.Errorf("the readers disagree: %q", answers)
			}
			return nil
		}
	}}.Test(t)
}
