package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/idom-go/idom/internal/study/trace"
)

const recordedRounds = 9

// recordedSuite replays what -O2 does to the graphs of the benchmark's programs.
func recordedSuite(w *workspace) {
	paths := w.record()
	sizes := make([]int, len(paths))
	for i, path := range paths {
		sizes[i] = must(trace.Parse(path, must(os.ReadFile(path)))).Vertices
	}
	var ours, theirs [][]trace.Result // by round, and then by trace
	for round := range recordedRounds {
		ours = append(ours, replay(append([]string{w.idom, "replay"}, paths...)...))
		theirs = append(theirs, replay(append([]string{w.peer}, paths...)...))
		for i, path := range paths {
			mustAgree(path, ours[round][i], theirs[round][i])
		}
	}
	header("Blocks", "Functions", "Updates", "idom, µs an update", "LLVM, µs an update", "Times as fast", "First build, times as fast")
	summarise := func(label string, from, below int) {
		var chosen []int
		for i, size := range sizes {
			if from <= size && size < below {
				chosen = append(chosen, i)
			}
		}
		a, b := sumUp(ours, chosen), sumUp(theirs, chosen)
		row(label, fmt.Sprint(len(chosen)), fmt.Sprint(a[0].Updates), a.microseconds(), b.microseconds(),
			b.each(updateSeconds).over(a.each(updateSeconds)).String(), figure(b.each(buildSeconds).over(a.each(buildSeconds)).median()))
	}
	largest := slices.Max(sizes)
	for from, below := 1, 10; from <= largest; from, below = below, 10*below {
		summarise(fmt.Sprintf("%d to %d", from, min(below-1, largest)), from, below)
	}
	summarise("**All**", 0, largest+1)
}

// sumUp adds the results of the chosen traces, round by round.
func sumUp(rounds [][]trace.Result, chosen []int) (totals runs) {
	for _, results := range rounds {
		var total trace.Result
		for _, i := range chosen {
			total.Updates += results[i].Updates
			total.Seconds += results[i].Seconds
			total.BuildSeconds += results[i].BuildSeconds
		}
		totals = append(totals, total)
	}
	return totals
}

// record returns the traces of the six programs on which the passes were developed.
func (w *workspace) record() (paths []string) {
	folder := w.buildPrograms()
	must(0, os.RemoveAll(w.path("recorded")))
	for _, name := range programSets[0].programs {
		traces := filepath.Join(w.path("recorded"), name)
		output(w.idom, "opt", "-O2", "-disable-output", "-record", traces, filepath.Join(folder, name+".ll"))
		paths = append(paths, must(filepath.Glob(filepath.Join(traces, "*.trace")))...)
	}
	return paths
}
