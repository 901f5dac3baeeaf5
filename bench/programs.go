package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

const (
	runRounds   = 15
	speedRounds = 5
)

// The second set shows whether the passes were tuned to the first.
var programSets = []struct {
	name     string
	programs []string
}{
	{"The six on which the passes were developed", []string{"collections", "containers", "documents", "images", "kernels", "script"}},
	{"The four that were held out", []string{"glyphs", "rays", "reports", "sparse"}},
	{"Four libraries from Debian's packages", []string{"deflate", "demangle", "hashes", "words"}},
}

// buildPrograms returns the folder of the programs' modules.
func (w *workspace) buildPrograms() string {
	folder := must(filepath.Abs(w.path("programs")))
	output("bench/programs/build", folder)
	return folder
}

// programsSuite sets each of idom's levels beside opt's -O2. Both outputs go through the same back end.
func programsSuite(w *workspace) {
	folder := w.buildPrograms()
	for _, set := range programSets {
		fmt.Printf("\n%s\n\n", set.name)
		header("Program", "Run time", "Code size", "Times as fast", "With `-j 1`", "idom, MiB", "opt, MiB")
		results := make([][]comparison, len(levels))
		for _, name := range set.programs {
			each, peerMiB := compareLevels(w, filepath.Join(folder, name))
			for i, c := range each {
				row(append(c.cells(name+" "+levels[i]), figure(c.mib), figure(peerMiB))...)
				results[i] = append(results[i], c)
			}
		}
		for i, level := range levels {
			row(append(meanOf(results[i]).cells("**Geometric mean, "+level+"**"), "", "")...)
		}
	}
}

var levels = []string{"-O1", "-O2"}

// A comparison has one level's figures for one program. All but its memory are ratios to opt's.
type comparison struct {
	run, size, mib     float64
	speed, serialSpeed sample
}

func (c comparison) cells(label string) []string {
	return []string{label, figure(c.run), figure(c.size), c.speed.String(), figure(c.serialSpeed.median())}
}

// meanOf takes geometric means, and of the speeds one for each round.
func meanOf(all []comparison) (mean comparison) {
	of := func(part func(comparison) float64) float64 {
		var parts sample
		for _, c := range all {
			parts = append(parts, part(c))
		}
		return parts.geometricMean()
	}
	mean.run, mean.size = of(func(c comparison) float64 { return c.run }), of(func(c comparison) float64 { return c.size })
	for round := range speedRounds {
		mean.speed = append(mean.speed, of(func(c comparison) float64 { return c.speed[round] }))
		mean.serialSpeed = append(mean.serialSpeed, of(func(c comparison) float64 { return c.serialSpeed[round] }))
	}
	return mean
}

// compareLevels measures each level on BASE.ll.
func compareLevels(w *workspace, base string) (each []comparison, peerMiB float64) {
	input, peer := base+".ll", base+".peer"
	commands := [][]string{{"opt-22", "-O2", "-S", input, "-o", peer + ".ll"}}
	for _, level := range levels {
		ours := []string{w.idom, "opt", level, input, "-o", base + level + ".ll"}
		commands = append(commands, ours, append(slices.Clip(ours), "-j", "1"))
	}
	times, peerMiB := wallTimes(speedRounds, commands...), w.peakMiB(commands[0])
	if isStale(peer, input) {
		link(peer)
	}
	programs := []string{peer}
	for i, level := range levels {
		program := base + level
		link(program)
		each = append(each, comparison{
			size: codeSize(program+".o") / codeSize(peer+".o"), mib: w.peakMiB(commands[1+2*i]),
			speed: times[0].over(times[1+2*i]), serialSpeed: times[0].over(times[2+2*i]),
		})
		programs = append(programs, program)
	}
	seconds := runTimes(runRounds, programs)
	for i := range each {
		each[i].run = seconds[i+1].over(seconds[0]).median()
	}
	return each, peerMiB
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

// runTimes returns the CPU times of programs that must all print the same.
func runTimes(rounds int, programs []string) []sample {
	seconds := make([]sample, len(programs))
	var want []byte
	for range rounds {
		for i, program := range programs {
			cmd := exec.Command("timeout", "60", program)
			out, err := cmd.Output()
			if err != nil {
				log.Fatalf("%s: %v", program, err)
			}
			if i == 0 {
				want = out
			} else if !bytes.Equal(out, want) {
				log.Fatalf("%s and %s print different text", programs[0], program)
			}
			seconds[i] = append(seconds[i], (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
		}
	}
	return seconds
}
