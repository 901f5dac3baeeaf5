package main

import (
	"os"
	"path/filepath"
)

const (
	cleanUp   = "mem2reg,sccp,simplifycfg,early-cse,jump-threading,simplifycfg,adce"
	optRounds = 9
)

// optSuite times the seven clean-up passes on each module of the corpus.
func optSuite(w *workspace) {
	header("Module", "MB", "idom, ms", "opt, ms", "Times as fast", "With `-j 1`", "idom, MiB", "opt, MiB")
	for _, input := range must(filepath.Glob(filepath.Join(w.corpus, "*.ll"))) {
		command := func(output string, program ...string) []string {
			return append(program, "-S", "-passes="+cleanUp, input, "-o", w.path(output))
		}
		ours, theirs := command("ours.ll", w.idom, "opt"), command("theirs.ll", "opt-22")
		seconds := wallTimes(optRounds, ours, theirs, command("serial.ll", w.idom, "opt", "-j", "1"))
		row(filepath.Base(input), figure(float64(must(os.Stat(input)).Size())/1e6), figure(1000*seconds[0].median()), figure(1000*seconds[1].median()),
			seconds[1].over(seconds[0]).String(), figure(seconds[1].over(seconds[2]).median()), figure(w.peakMiB(ours)), figure(w.peakMiB(theirs)))
	}
}
