package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tetratelabs/wazero"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/testenv"
)

// A walk is the host of a module: it checks each visit against a graph, and chooses the next edge.
type walk struct {
	*rand.Rand
	succs    [][]cfg.Block
	expected cfg.Block // cfg.None once the function must return
	steps    int
}

const endOfWalk = "the walk is long enough"

func (w *walk) visit(block uint32) uint32 {
	if cfg.Block(block) != w.expected {
		panic(fmt.Sprintf("it went to block %d, and the graph to %d", block, w.expected))
	}
	w.steps++
	if w.steps > 300 {
		panic(endOfWalk)
	}
	succs := w.succs[block]
	if len(succs) == 0 {
		w.expected = cfg.None
		return 0
	}
	edge := w.IntN(len(succs))
	w.expected = succs[edge]
	return uint32(edge)
}

// checkWalks assembles the module of some inputs, and walks through each function under a real engine.
func checkWalks(t *testing.T, atLeast int, inputs ...string) {
	text, _ := testenv.Run(t, nil, "idom", append([]string{"structure", "-wat"}, inputs...)...)
	binary, _ := testenv.Run(t, text, "wat2wasm", "-", "--output=-")
	ctx, w := context.Background(), &walk{Rand: rand.New(rand.NewPCG(1, 2))}
	engine := wazero.NewRuntimeWithConfig(ctx, wazero.NewRuntimeConfigInterpreter())
	defer engine.Close(ctx)
	if _, err := engine.NewHostModuleBuilder("env").NewFunctionBuilder().WithFunc(w.visit).Export("visit").Instantiate(ctx); err != nil {
		t.Fatal(err)
	}
	module, err := engine.InstantiateWithConfig(ctx, binary, wazero.NewModuleConfig().WithStartFunctions())
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]int{}
	loader := input.Loader{Fail: func(err error) { t.Error(err) }, Note: func(error) {}, Visit: func(f *input.Func) error {
		seen[f.Name]++
		export := strings.TrimSuffix(fmt.Sprintf("%s~%d", f.Name, seen[f.Name]), "~1")
		w.succs = w.succs[:0]
		for b := range f.Graph.Blocks() {
			w.succs = append(w.succs, slices.Clone(f.Graph.Succs(b)))
		}
		for range min(len(w.succs), 30) {
			w.expected, w.steps = f.Graph.Entry(), 0
			_, err := module.ExportedFunction(export).Call(ctx)
			if err == nil && w.expected != cfg.None || err != nil && !strings.Contains(err.Error(), endOfWalk) {
				return fmt.Errorf("%s: expecting block %d after %d steps: %v", f.Name, w.expected, w.steps, err)
			}
		}
		return nil
	}}
	if err := loader.Load(inputs); err != nil || len(seen) < atLeast {
		t.Fatalf("after %d functions: %v", len(seen), err)
	}
}

func TestWalksThroughRandomGraphs(t *testing.T) {
	const graphs = 500
	var dot []byte
	for seed := range uint64(graphs) {
		g := graphgen.New(seed, 60).Graph
		dot = fmt.Appendf(dot, "digraph \"g%d <é>\" {\nstart -> b%d\n", seed, g.Entry())
		for e := range g.Edges() {
			dot = fmt.Appendf(dot, "b%d -> b%d\n", e.From, e.To)
		}
		dot = append(dot, "}\n"...)
	}
	path := filepath.Join(t.TempDir(), "graphs.dot")
	if err := os.WriteFile(path, dot, 0o666); err != nil {
		t.Fatal(err)
	}
	checkWalks(t, graphs, path)
}

func TestWalksThroughTheCorpus(t *testing.T) {
	testenv.Long(t)
	checkWalks(t, 5000, testenv.Corpus(t))
}

func TestWalksThroughTheStandardLibrary(t *testing.T) {
	testenv.Long(t)
	checkWalks(t, 15_000, "std")
}
