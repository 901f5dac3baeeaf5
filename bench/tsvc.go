package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

const (
	tsvcRounds = 3
	worstShown = 5
)

// tsvcSuite sets the run time of TSVC's loops after idom's -O2 beside that after opt's, with the same back end.
func tsvcSuite(w *workspace) {
	loops := project{name: "tsvc", compiler: []string{"clang-22", "-w"}}
	all := glob(w.unpackSources(), "tsvc/*.c")
	for i := 0; i < len(all); i += w.every {
		loops.sources = append(loops.sources, all[i])
	}
	modules := w.modulesOf(loops)
	inParallel(modules, func(module string) {
		ours, peer := programsOf(module)
		output(w.idom, "opt", "-O2", module, "-o", ours+".ll")
		link(ours)
		if isStale(peer, module) {
			output("opt-22", "-O2", "-S", module, "-o", peer+".ll")
			link(peer)
		}
	})

	var ratios sample
	ratioOf := map[string]float64{}
	for _, module := range modules {
		ours, peer := programsOf(module)
		seconds := runTimes(tsvcRounds, []string{peer, ours})
		ratioOf[module] = slices.Min(seconds[1]) / slices.Min(seconds[0])
		ratios = append(ratios, ratioOf[module])
	}
	slices.SortFunc(modules, func(a, b string) int { return cmp.Compare(ratioOf[b], ratioOf[a]) })
	var worst []string
	for _, module := range modules[:min(worstShown, len(modules))] {
		worst = append(worst, strings.TrimPrefix(baseName(module), "vect-tsvc-")+" "+figure(ratioOf[module]))
	}
	header("Loops", "Run time, geometric mean", "Median", "Best", "Worst")
	row(fmt.Sprintf("%d of %d", len(modules), len(all)), figure(ratios.geometricMean()), figure(ratios.median()),
		figure(slices.Min(ratios)), strings.Join(worst, ", "))
}

// programsOf names what is made of a module by idom and by opt.
func programsOf(module string) (ours, peer string) {
	return stem(module) + "-O2", stem(module) + ".peer"
}
