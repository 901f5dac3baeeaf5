package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/idom-go/idom/internal/study/trace"
)

const recordedRounds = 9

// A recording has the traces of one program, by their places in the list of all.
type recording struct {
	name   string
	traces []int
}

// recordedSuite replays what -O2 does to the graphs of real programs.
func recordedSuite(w *workspace) {
	recordings, paths := w.recordAll()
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
	start := func(first string) {
		header(first, "Functions", "Updates", "idom, µs an update", "LLVM, µs an update", "Times as fast",
			"First build, times as fast")
	}
	summarise := func(label string, chosen []int) {
		if len(chosen) == 0 {
			return
		}
		a, b := sumUp(ours, chosen), sumUp(theirs, chosen)
		lead := b.each(updateSeconds).over(a.each(updateSeconds))
		buildLead := b.each(buildSeconds).over(a.each(buildSeconds))
		row(label, fmt.Sprint(len(chosen)), fmt.Sprint(a[0].Updates), a.microseconds(), b.microseconds(),
			lead.String(), figure(buildLead.median()))
	}
	sized := func(from, below int) (chosen []int) {
		for i, size := range sizes {
			if from <= size && size < below {
				chosen = append(chosen, i)
			}
		}
		return chosen
	}

	start("Blocks")
	largest := slices.Max(sizes)
	for from := 1; from <= largest; from *= 10 {
		summarise(fmt.Sprintf("%d to %d", from, min(10*from-1, largest)), sized(from, 10*from))
	}
	summarise("**All**", sized(0, largest+1))

	fmt.Println()
	start("Program")
	var developed, others []int
	for _, r := range recordings {
		summarise(r.name, r.traces)
		if slices.Contains(programSets[0].programs, r.name) {
			developed = append(developed, r.traces...)
		} else {
			others = append(others, r.traces...)
		}
	}
	summarise("**Those on which the passes were developed**", developed)
	summarise("**The others**", others)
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

// recordAll records the benchmark's programs and the projects. Duktape is among the former, as script.
func (w *workspace) recordAll() (recordings []recording, paths []string) {
	must(0, os.RemoveAll(w.path("recorded")))
	record := func(name string, modules ...string) {
		r := recording{name: name}
		for _, module := range modules {
			folder := filepath.Join(w.path("recorded"), name, baseName(module))
			output(w.idom, "opt", "-O2", "-disable-output", "-record", folder, module)
			for _, path := range must(filepath.Glob(filepath.Join(folder, "*.trace"))) {
				r.traces = append(r.traces, len(paths))
				paths = append(paths, path)
			}
		}
		recordings = append(recordings, r)
	}
	folder := w.buildPrograms()
	for _, set := range programSets[:2] { // zlib and libiberty come below, whole
		for _, name := range set.programs {
			record(name, filepath.Join(folder, name+".ll"))
		}
	}
	for _, p := range []project{w.zlib(), w.libiberty(), googletest()} {
		record(p.name, w.modulesOf(p)...)
	}
	return recordings, paths
}
