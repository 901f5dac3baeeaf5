package main

import (
	"bytes"
	"log"
)

// runSuite sets idom run beside LLVM's interpreter, on IR as clang makes it and in SSA form.
func runSuite(w *workspace) {
	const rounds = 3
	header("Workload", "idom, ms", "lli, ms", "Times as fast", "In SSA form: idom, ms", "lli, ms", "Times as fast")
	for _, work := range []string{"calls", "sieve", "matrices", "trees", "hashes"} {
		plain, promoted := w.path("plain.ll"), w.path("promoted.ll")
		output("clang-22", "-w", "-S", "-emit-llvm", "-Xclang", "-disable-O0-optnone", "-ffp-contract=off",
			"-DWORK="+work, "bench/programs/run/workloads.c", "-o", plain)
		output("opt-22", "-S", "-passes=sroa,early-cse,simplifycfg", plain, "-o", promoted)
		cells := []string{work}
		for _, module := range []string{plain, promoted} {
			ours, theirs := []string{w.idom, "run", module}, []string{"lli-22", "-force-interpreter", module}
			if !bytes.Equal(pipe(ours), pipe(theirs)) {
				log.Fatalf("the interpreters disagree on %s", work)
			}
			seconds := wallTimes(rounds, ours, theirs)
			cells = append(cells, figure(1000*seconds[0].median()), figure(1000*seconds[1].median()), seconds[1].over(seconds[0]).String())
		}
		row(cells...)
	}
}
