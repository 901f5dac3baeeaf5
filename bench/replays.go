package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/idom-go/idom/internal/study/trace"
	"github.com/idom-go/idom/internal/textfile"
)

// Each replay runs this often, and less often if it takes longer than patience.
const (
	replayRounds    = 25
	patienceSeconds = 4
)

func (w *workspace) save(name string, t *trace.Trace) string {
	path := w.path(name + ".trace")
	must(0, textfile.Replace(path, t.Write))
	return path
}

// replay runs a command that prints a result for each of its traces.
func replay(command ...string) (results []trace.Result) {
	for lines := json.NewDecoder(bytes.NewReader(output(command[0], command[1:]...))); lines.More(); {
		var r trace.Result
		must(0, lines.Decode(&r))
		results = append(results, r)
	}
	return results
}

// runs has the results of one command on one trace, round by round.
type runs []trace.Result

// takeTurns runs the commands in turn, so that noise falls on all alike.
func takeTurns(commands ...[]string) []runs {
	all, spent := make([]runs, len(commands)), make([]float64, len(commands))
	for range replayRounds {
		for i, command := range commands {
			if spent[i] < patienceSeconds {
				r := replay(command...)[0]
				all[i], spent[i] = append(all[i], r), spent[i]+r.Seconds
			}
		}
	}
	return all
}

func (rs runs) each(measure func(trace.Result) float64) (s sample) {
	for _, r := range rs {
		s = append(s, measure(r))
	}
	return s
}

func updateSeconds(r trace.Result) float64 { return r.Seconds }
func buildSeconds(r trace.Result) float64  { return r.BuildSeconds }

func (rs runs) microseconds() string {
	return figure(1e6 * rs.each(updateSeconds).median() / float64(rs[0].Updates))
}

func (rs runs) slowest() string {
	return figure(1e6 * rs.each(func(r trace.Result) float64 { return *r.SlowestSeconds }).median())
}

// A sample is one figure, round by round.
type sample []float64

func (s sample) median() float64 { return slices.Sorted(slices.Values(s))[len(s)/2] }

func (s sample) geometricMean() float64 {
	var logs float64
	for _, x := range s {
		logs += math.Log(x)
	}
	return math.Exp(logs / float64(len(s)))
}

// String gives the median and the range.
func (s sample) String() string {
	return fmt.Sprintf("%s (%s to %s)", figure(s.median()), figure(slices.Min(s)), figure(slices.Max(s)))
}

// over divides s by other, round by round. If s has fewer rounds, they come round again.
func (s sample) over(other sample) (ratios sample) {
	for i, x := range other {
		ratios = append(ratios, s[i%len(s)]/x)
	}
	return ratios
}

func mustAgree(name string, ours, theirs trace.Result) {
	if ours.Hash != theirs.Hash || ours.Yes != theirs.Yes || ours.Updates != theirs.Updates {
		log.Fatalf("%s: idom gives %+v, LLVM %+v", name, ours, theirs)
	}
}
