package main

import (
	"encoding/json"
	"path/filepath"
	"testing"

	"github.com/idom-go/idom/internal/study"
	"github.com/idom-go/idom/internal/study/trace"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/testenv"
)

func TestEveryAlgorithmGivesLLVMsAnswers(t *testing.T) {
	testenv.Long(t)
	testenv.Tool(t, "llvm-config-22")
	testenv.Tool(t, "g++")
	w := &workspace{dir: t.TempDir()}
	w.peer = w.path("peer")
	w.buildPeer("peer/llvm_replay.cpp")

	// Each source of traces is a test of its own, so that one may be absent.
	t.Run("shapes", func(t *testing.T) {
		traces := map[string]*trace.Trace{}
		for _, shape := range graphgen.ShapeNames {
			traces[shape] = shapeTrace(shape, 200)
		}
		compareWithPeer(t, w, traces)
	})
	t.Run("corpus", func(t *testing.T) {
		bodies := readBodies(filepath.Join(testenv.Corpus(t), "duk.ll"))
		compareWithPeer(t, w, map[string]*trace.Trace{"passes-100": passesTrace(bodies, 100), "passes-1000": passesTrace(bodies, 1000)})
	})
	t.Run("graphs", func(t *testing.T) {
		w.graphs = filepath.Join(testenv.Shared(t), "graphs")
		traces := map[string]*trace.Trace{}
		for _, file := range []string{"rome99.gr", "foodweb-baydry.konect"} {
			g := w.readGraph(file)
			traces[file] = trace.Study(g.CFG.Len(), g.CFG.Entry(), g.Edges, 10, 10, 1)
		}
		compareWithPeer(t, w, traces)
	})
}

func compareWithPeer(t *testing.T, w *workspace, traces map[string]*trace.Trace) {
	for name, tr := range traces {
		var want trace.Result
		if err := json.Unmarshal(output(w.peer, w.save("agree", tr)), &want); err != nil {
			t.Fatal(err)
		}
		for _, a := range study.Algorithms {
			g := tr.Graph()
			got, _ := tr.Replay(g, func() (trace.Dominators, []trace.Hook) { return a.New(g), nil })
			if got.Hash != want.Hash || got.Yes != want.Yes || got.Updates != want.Updates {
				t.Errorf("%s on %s: %+v, but LLVM gives %+v", a.Name, name, got, want)
			}
		}
	}
}
