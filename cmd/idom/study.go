package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/cmd/idom/internal/progress"
	"github.com/idom-go/idom/internal/study"
	"github.com/idom-go/idom/internal/textfile"
)

var studyCommand = command{
	name:     "study",
	summary:  "compare dominator algorithms on a graph, by the protocol of Georgiadis et al.",
	operands: "INPUT...",
	example:  "idom study -seeds 3 -func collatz -plot study.svg testdata/sample.ll",
	setup: func(flags *flag.FlagSet) func([]string) error {
		s := studier{in: declareInputFlags(flags), asJSON: declareJSONFlag(flags)}
		flags.StringVar(&s.algos, "algo", study.PaperAlgorithms, "the `algorithms`, with commas between them, or all: "+study.Names())
		flags.IntVar(&s.Seeds, "seeds", 10, "average each row over `N` random sequences")
		flags.DurationVar(&s.Patience, "patience", 30*time.Second, "start no new seed in a row after this `time`; 0 for no limit")
		flags.StringVar(&s.plot, "plot", "", "draw the results in this SVG `file`")
		return s.run
	},
}

type studier struct {
	study.Study
	in          *inputFlags
	asJSON      *bool
	algos, plot string
	tables      []study.Table
}

func (s *studier) run(inputs []string) (err error) {
	s.Contestants, err = study.Contestants(s.algos)
	if err != nil {
		return usageError(err.Error())
	}
	if s.Seeds < 1 || s.Patience < 0 {
		return usagef("-seeds must be at least 1, and -patience cannot be negative")
	}
	err = s.in.each(inputs, s.measure)
	if s.plot == "" || len(s.tables) == 0 || err != nil && err != errReported {
		return err
	}
	if err := textfile.Replace(s.plot, func(w io.Writer) error { return study.WritePlot(w, s.tables) }); err != nil {
		return err
	}
	return err
}

func (s *studier) measure(f *input.Func) error {
	edges := slices.Collect(f.Graph.Edges())
	if file, ok := f.Source.(input.GraphSource); ok {
		edges = file.Edges // the protocol inserts the last edges of the file
	}
	var running atomic.Value
	running.Store("")
	s.Starting = func(what string) { running.Store(what) }
	stop := progress.Show(func() string { return fmt.Sprintf("%.40s: %s", textfile.Printable(f.Title()), running.Load()) })
	table, err := s.Run(f.Name, f.Graph, edges)
	stop()
	if err != nil {
		complain(err)
		return errFinding
	}
	if *s.asJSON {
		err = json.NewEncoder(os.Stdout).Encode(table)
	}
	table.Func = f.Title()
	s.tables = append(s.tables, table)
	if *s.asJSON {
		return err
	}
	if len(s.tables) > 1 {
		if err := printText("\n"); err != nil {
			return err
		}
	}
	return table.WriteText(os.Stdout)
}
