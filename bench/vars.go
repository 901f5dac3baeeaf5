package main

import (
	"fmt"
	"path/filepath"

	"github.com/idom-go/idom/internal/study/trace"
)

// varsSuite measures what live variables add to the tree on the largest passes trace.
func varsSuite(w *workspace) {
	const blocks = 100_000
	path := w.save(fmt.Sprint("passes-", blocks), passesTrace(readBodies(filepath.Join(w.corpus, "duk.ll")), blocks))
	labels, commands := []string{"the bare tree"}, [][]string{{w.idom, "replay", path}}
	for _, vars := range []string{"100", "10000", "100000"} {
		labels, commands = append(labels, vars), append(commands, []string{w.idom, "replay", "-vars", vars, path})
	}
	total := func(r trace.Result) float64 { return r.BuildSeconds + r.Seconds }
	header("Variables", "Phis", "First build, ms", "µs an update", "Both, times the tree's", "MiB")
	results := takeTurns(commands...)
	for i, rs := range results {
		phis := ""
		if rs[0].Phis != nil {
			phis = fmt.Sprint(*rs[0].Phis)
		}
		row(labels[i], phis, figure(1000*rs.each(buildSeconds).median()), rs.microseconds(),
			figure(rs.each(total).median()/results[0].each(total).median()), figure(w.peakMiB(commands[i])))
	}
}
