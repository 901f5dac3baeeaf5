package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"runtime/pprof"
	"strconv"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass"
)

const (
	profileRounds = 10

	// What counts as each kind of work, by the functions on the stack.
	inOptimiser = `idom/ssa/llvm`
	inEdit      = `cfg\.\(\*Graph\)\.(Add|Remove|Redirect|Split|Merge)`
	inTree      = `dom\.\(\*(Post)?Tree\)\.update`
	inForest    = `loop\.\(\*Forest\)\.update`
	inMemory    = `ssa\.\(\*Live\)\.follow|memory\.\(\*SSA\)\.catchUp|llvm\.\(\*Func\)\.deliver`
	inBuild     = `llvm\.\(\*Func\)\.buildGraph|dom\.New(Post)?$|loop\.New$|memory\.build$`
)

// liveSuite profiles -O2, to see what share of its time goes into the live analyses.
func liveSuite(w *workspace) {
	profile := w.path("cpu.pprof")
	w.profileO2(profile)
	total := profiledMilliseconds(profile, inOptimiser, "")
	header("Work", "Share of `-O2`'s time")
	share := func(label, focus, ignore string) {
		row(label, fmt.Sprintf("%.1f%%", 100*profiledMilliseconds(profile, focus, ignore)/total))
	}
	share("Editing the graph", inEdit, inTree+"|"+inBuild)
	share("Updating the dominator and post-dominator trees", inTree, inForest+"|"+inMemory)
	share("Updating the loop forest", inForest, "")
	share("Updating Memory SSA", inMemory, "")
	share("**Keeping the analyses live**", inEdit+"|"+inTree+"|"+inMemory, inBuild)
	share("Building them once", inBuild, "")
}

func (w *workspace) profileO2(path string) {
	folder := w.buildPrograms()
	file := must(os.Create(path))
	defer file.Close()
	defer debug.SetGCPercent(debug.SetGCPercent(1000)) // as in the command, which seldom collects
	must(0, pprof.StartCPUProfile(file))
	defer pprof.StopCPUProfile()
	for range profileRounds {
		for _, name := range programSets[0].programs {
			m := must(llvm.Open(name, must(os.ReadFile(filepath.Join(folder, name+".ll")))))
			pipeline := must(pass.Parse("default<O2>"))
			m.VerifyOnWrite, pipeline.ReuseMemory = false, true
			must(0, pipeline.RunModule(m))
			must(m.WriteTo(io.Discard))
		}
	}
}

// profiledMilliseconds sums the samples with a function that matches focus on the stack, and none that matches ignore.
func profiledMilliseconds(profile, focus, ignore string) float64 {
	report := output("go", "tool", "pprof", "-top", "-unit=ms", "-nodefraction=0", "-focus="+focus, "-ignore="+ignore, profile)
	sum := regexp.MustCompile(`accounting for ([0-9.]+)ms`).FindSubmatch(report)
	if sum == nil {
		log.Fatalf("the profile has no sample in %s", focus)
	}
	return must(strconv.ParseFloat(string(sum[1]), 64))
}
