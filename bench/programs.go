package main

import (
	"bytes"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

const (
	runRounds   = 7
	speedRounds = 2
)

// The passes were developed against the first set. The second shows whether they were tuned to it.
var programSets = []struct {
	name     string
	programs []string
}{
	{"the six", []string{"collections", "containers", "documents", "images", "kernels", "script"}},
	{"the four held out", []string{"glyphs", "rays", "reports", "sparse"}},
}

// programsSuite sets each of idom's levels beside opt's -O2. Both outputs go through the same back end.
func programsSuite(w *workspace) {
	folder := must(filepath.Abs(w.path("programs")))
	output("bench/programs/build", folder)
	for _, level := range []string{"-O1", "-O2"} {
		fmt.Printf("\n`idom opt %s`\n", level)
		compareLevel(w, folder, level)
	}
}

func compareLevel(w *workspace, folder, level string) {
	header("Program", "MB", "Run time", "Code size", "idom, ms", "opt, ms", "Times as fast", "With `-j 1`", "idom, MiB", "opt, MiB")
	for _, set := range programSets {
		var runs, sizes, speeds, serialSpeeds []float64
		for _, name := range set.programs {
			base := filepath.Join(folder, name)
			input := base + ".ll"
			ours := []string{w.idom, "opt", level, input, "-o", base + ".ours.ll"}
			theirs := []string{"opt-22", "-O2", "-S", input, "-o", base + ".peer.ll"}
			// opt takes seconds, so one run of it gives both its time and its memory.
			peerSeconds, peerMiB := w.timeAndPeak(theirs)
			seconds := bestTimes(speedRounds, ours, append(ours, "-j", "1"))
			link(base + ".ours")
			if isStale(base+".peer", input) {
				link(base + ".peer")
			}
			run, size := runTimeRatio(base+".ours", base+".peer"), codeSize(base+".ours.o")/codeSize(base+".peer.o")
			speed, serialSpeed := peerSeconds/seconds[0], peerSeconds/seconds[1]
			row(name, figure(float64(must(os.Stat(input)).Size())/1e6), figure(run), figure(size), figure(1000*seconds[0]), figure(1000*peerSeconds),
				figure(speed), figure(serialSpeed), figure(w.peakMiB(ours)), figure(peerMiB))
			runs, sizes, speeds, serialSpeeds = append(runs, run), append(sizes, size), append(speeds, speed), append(serialSpeeds, serialSpeed)
		}
		row("**Geometric mean of "+set.name+"**", "", figure(geometricMean(runs)), figure(geometricMean(sizes)), "", "",
			figure(geometricMean(speeds)), figure(geometricMean(serialSpeeds)), "", "")
	}
}

// link makes PROGRAM.o and PROGRAM of PROGRAM.ll.
func link(program string) {
	args := []string{program + ".o", "-o", program, "-lm"}
	if bytes.Contains(must(os.ReadFile(program+".ll")), []byte("rustc version")) {
		folder := strings.TrimSpace(string(output("rustc", "--print", "target-libdir")))
		args = append(append(args, must(filepath.Glob(filepath.Join(folder, "libstd-*.so")))...), "-Wl,-rpath,"+folder)
	}
	output("llc-22", "-O2", "-relocation-model=pic", "-filetype=obj", program+".ll", "-o", program+".o")
	output("clang++-22", args...)
}

func codeSize(object string) (size float64) {
	for line := range strings.Lines(string(output("llvm-size-22", "-A", object))) {
		if strings.HasPrefix(line, ".text") {
			size += must(strconv.ParseFloat(strings.Fields(line)[1], 64))
		}
	}
	return size
}

// runTimeRatio divides the best CPU times of two programs, which must print the same.
func runTimeRatio(ours, theirs string) float64 {
	best := [2]float64{math.Inf(1), math.Inf(1)}
	for range runRounds {
		var printed [2][]byte
		for i, program := range []string{ours, theirs} {
			cmd := exec.Command("timeout", "60", program)
			out, err := cmd.Output()
			if err != nil {
				log.Fatalf("%s: %v", program, err)
			}
			printed[i], best[i] = out, min(best[i], (cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime()).Seconds())
		}
		if !bytes.Equal(printed[0], printed[1]) {
			log.Fatalf("%s and %s print different text", ours, theirs)
		}
	}
	return best[0] / best[1]
}

func geometricMean(xs []float64) float64 {
	var logs float64
	for _, x := range xs {
		logs += math.Log(x)
	}
	return math.Exp(logs / float64(len(xs)))
}
