package main

import (
	"bytes"
	"cmp"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A workspace holds the programs under test and their inputs.
type workspace struct {
	dir, graphs        string
	corpus, idom, peer string
	every              int // the step through TSVC's loops
}

func (w *workspace) path(name string) string { return filepath.Join(w.dir, name) }

func (w *workspace) prepare() {
	must(0, os.MkdirAll(w.dir, 0o777))
	w.corpus = cmp.Or(os.Getenv("IDOM_CORPUS"), w.path("corpus"))
	w.idom, w.peer = w.path("idom"), w.path("llvm_replay")
	output("bench/install", "g++", "time")
	output("bench/corpus/build", w.corpus)
	output("go", "build", "-o", w.idom, "./cmd/idom")
	w.buildPeer("bench/peer/llvm_replay.cpp")
}

func (w *workspace) buildPeer(source string) {
	if isStale(w.peer, source) {
		config := func(args ...string) []string { return strings.Fields(string(output("llvm-config-22", args...))) }
		args := append(config("--cxxflags"), "-O3", "-DNDEBUG", source, "-o", w.peer)
		output("g++", append(args, config("--ldflags", "--libs")...)...)
	}
}

func isStale(product, source string) bool {
	built, err := os.Stat(product)
	return err != nil || built.ModTime().Before(must(os.Stat(source)).ModTime())
}

// output runs a program and returns what it prints.
func output(program string, args ...string) []byte {
	var messages bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stderr = &messages
	out, err := cmd.Output()
	if err != nil {
		log.Fatalf("%v: %v\n%s", cmd, err, &messages)
	}
	return out
}

// pipe runs the commands at once, each reading what the one before it prints, and returns what the last prints.
func pipe(commands ...[]string) []byte {
	var stages []string
	for _, command := range commands {
		var words []string
		for _, word := range command {
			words = append(words, "'"+strings.ReplaceAll(word, "'", `'\''`)+"'")
		}
		stages = append(stages, strings.Join(words, " "))
	}
	return output("bash", "-o", "pipefail", "-c", strings.Join(stages, " | "))
}

// wallTimes runs the commands in turn, several times over, and returns the times
// of each in seconds. Taking turns spreads any noise over all of them.
func wallTimes(rounds int, commands ...[]string) []sample {
	times := make([]sample, len(commands))
	for range rounds {
		for i, command := range commands {
			began := time.Now()
			output(command[0], command[1:]...)
			times[i] = append(times[i], time.Since(began).Seconds())
		}
	}
	return times
}

// bestTimes returns the least of each command's wallTimes.
func bestTimes(rounds int, commands ...[]string) (best []float64) {
	for _, times := range wallTimes(rounds, commands...) {
		best = append(best, slices.Min(times))
	}
	return best
}

// peakMiB returns a command's peak resident memory. It asks GNU time, because
// Linux would charge a direct child with this process's own peak.
func (w *workspace) peakMiB(command []string) float64 {
	report := w.path("memory")
	output("time", append([]string{"-f", "%M", "-o", report}, command...)...)
	return must(strconv.ParseFloat(strings.TrimSpace(string(must(os.ReadFile(report)))), 64)) / 1024
}
