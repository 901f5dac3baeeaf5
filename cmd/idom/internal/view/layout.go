package view

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"
)

// batchWeight is how many nodes and edges one run of dot is given. Starting dot
// costs more than laying out a typical function.
const batchWeight = 400

// Graphviz runs the dot program.
type Graphviz struct {
	Path    string
	Workers int
	// Progress, if set, is told how many pictures are done. Calls do not overlap.
	Progress func(done, total int)
}

// FindDot returns the path of dot, or says how to install it.
func FindDot() (string, error) {
	path, err := exec.LookPath("dot")
	if err != nil {
		return "", errors.New("SVG and HTML need Graphviz's dot, which is not on the PATH\n" +
			"install it with 'apt install graphviz', 'brew install graphviz' or 'winget install graphviz', or write DOT with -o FILE.dot")
	}
	return path, nil
}

// Layout gives each picture its SVG, or else sets its Omitted. When ctx ends,
// dot is killed, and ctx's cause is the reason for what is left. Small pictures
// go first, so that a hard one cannot starve the others.
func (g Graphviz) Layout(ctx context.Context, pictures []*Picture) {
	pending := slices.DeleteFunc(slices.Clone(pictures), func(p *Picture) bool { return p.Omitted != nil })
	slices.SortStableFunc(pending, func(p, q *Picture) int { return cmp.Compare(p.weight(), q.weight()) })

	var workers sync.WaitGroup
	var progress sync.Mutex
	batches, done := make(chan []*Picture), 0
	for range max(1, g.Workers) {
		workers.Go(func() {
			for batch := range batches {
				g.layoutBatch(ctx, batch)
				progress.Lock()
				done += len(batch)
				if g.Progress != nil {
					g.Progress(done, len(pending))
				}
				progress.Unlock()
			}
		})
	}
	for rest := pending; len(rest) > 0; {
		n := batchLen(rest)
		batches <- rest[:n]
		rest = rest[n:]
	}
	close(batches)
	workers.Wait()
}

func (p *Picture) weight() int { return len(p.blocks) + len(p.edges) }

// batchLen returns how many of the pictures, one at least, make the next batch.
func batchLen(pictures []*Picture) int {
	weight := 0
	for i, p := range pictures {
		weight += p.weight()
		if i > 0 && weight > batchWeight {
			return i
		}
	}
	return len(pictures)
}

// layoutBatch lays out several pictures in one run of dot. If dot fails on one,
// that picture is omitted and dot runs again on those after it.
func (g Graphviz) layoutBatch(ctx context.Context, batch []*Picture) {
	for len(batch) > 0 {
		drawings, err := g.run(ctx, batch)
		finished := min(len(drawings), len(batch))
		for i, p := range batch[:finished] {
			p.svg = drawings[i]
		}
		batch = batch[finished:]
		if len(batch) > 0 {
			batch[0].Omitted = cmp.Or(context.Cause(ctx), err, errors.New("dot wrote no SVG"))
			batch = batch[1:]
		}
	}
}

// run returns the drawings that dot finished, even if it then failed.
func (g Graphviz) run(ctx context.Context, batch []*Picture) ([]drawing, error) {
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	var source, output, stderr bytes.Buffer
	if err := WriteDOT(&source, batch); err != nil {
		return nil, err
	}
	dot := exec.CommandContext(ctx, g.Path, "-Tsvg")
	dot.Stdin, dot.Stdout, dot.Stderr = &source, &output, &stderr
	dot.WaitDelay = time.Second // if dot is a wrapper, its child may hold the pipes open
	err := dot.Run()
	if err != nil {
		first, _, _ := strings.Cut(strings.TrimSpace(stderr.String()), "\n")
		err = fmt.Errorf("dot failed: %s", visible(cmp.Or(first, err.Error())))
	}
	return splitDrawings(output.String()), err
}
