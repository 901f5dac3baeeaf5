package main

import (
	"fmt"
	"os"
	"path/filepath"
)

const (
	mainJob   = "mem2reg,sccp,simplifycfg"
	cleanUp   = mainJob + ",early-cse,jump-threading,simplifycfg,adce"
	optRounds = 11
)

func optSuite(w *workspace) {
	for _, passes := range []string{mainJob, cleanUp} {
		fmt.Printf("`-passes=%s`\n\n", passes)
		header("Module", "MB", "idom, ms", "opt, ms", "Times as fast", "With `-j 1`", "idom, MiB", "opt, MiB")
		for _, name := range []string{"duk.ll", "duk-g.ll", "json.ll", "words.ll"} {
			input := filepath.Join(w.corpus, name)
			command := func(output string, program ...string) []string {
				return append(program, "-S", "-passes="+passes, input, "-o", w.path(output))
			}
			ours, theirs := command("ours.ll", w.idom, "opt"), command("theirs.ll", "opt-22")
			seconds := bestTimes(optRounds, ours, theirs, command("serial.ll", w.idom, "opt", "-j", "1"))
			row(name, figure(float64(must(os.Stat(input)).Size())/1e6), figure(1000*seconds[0]), figure(1000*seconds[1]),
				figure(seconds[1]/seconds[0]), figure(seconds[1]/seconds[2]), figure(w.peakMiB(ours)), figure(w.peakMiB(theirs)))
		}
		fmt.Println()
	}
}
