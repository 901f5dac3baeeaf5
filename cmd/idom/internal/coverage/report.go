// Package coverage turns a coverage profile of Go into gates: the places where the tests stopped short.
//
// It finds in the source the counters that Go's cover tool made, and puts them into a graph of the
// statements. A gate is an edge of that graph from what ran to what did not.
package coverage

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/idom-go/idom/internal/textfile"
)

// A Gate is what kept some statements from running.
type Gate struct {
	Func       string `json:"func"`
	File       string `json:"file"`
	Line       int    `json:"line"`
	Column     int    `json:"column,omitempty"`
	Statements int    `json:"statements"`
	Outcome    string `json:"outcome"`              // the way that was never taken, or one of those below
	Text       string `json:"text,omitempty"`       // the condition, or the head of the statement
	Definition string `json:"definition,omitempty"` // the assignment of a bare variable that Text tests
	Constant   bool   `json:"constant,omitempty"`   // constants rule the outcome out
	FirstLine  int    `json:"first_line,omitempty"` // of the statements

	sentence string
}

// The outcomes of the gates that are not branches.
const (
	neverCalled   = "never called"
	neverFinished = "never finished"
	unreachable   = "unreachable"
)

// A Report has the gates of the files that fit their profile.
type Report struct {
	Gates      []*Gate // those with the most statements first
	Statements int     // whether they ran or not
	Problems   []error // one for each file or package that is left out

	// The file that was modified last, and when. An edit that moves no block shows only in this.
	Newest   string
	Modified time.Time
}

// WriteJSON prints each gate as one line.
func (r *Report) WriteJSON(w io.Writer) error {
	out := bufio.NewWriter(w)
	encoder := json.NewEncoder(out)
	for _, gate := range r.Gates {
		if err := encoder.Encode(gate); err != nil {
			return err
		}
	}
	return out.Flush()
}

// WriteText prints the gates for people.
func (r *Report) WriteText(w io.Writer) error {
	out := bufio.NewWriter(w)
	missed := 0
	for _, gate := range r.Gates {
		missed += gate.Statements
	}
	switch {
	case len(r.Gates) > 0:
		fmt.Fprintf(out, "%d of %d statements never ran. Each gate, with the number behind it:\n", missed, r.Statements)
	case len(r.Problems) > 0:
	case r.Statements == 0:
		fmt.Fprintln(out, "The profile has no statements.")
	default:
		fmt.Fprintf(out, "Every statement ran, %d in all.\n", r.Statements)
	}
	width := len(strconv.Itoa(missed))
	for _, gate := range r.Gates {
		fmt.Fprintf(out, "  %*d  %s\n", width, gate.Statements, textfile.Printable(gate.row()))
	}
	return out.Flush()
}

func (g *Gate) row() string {
	row := fmt.Sprint(g.File, ":", g.Line)
	if g.Column > 0 {
		row += fmt.Sprint(":", g.Column)
	}
	row += ": " + g.sentence
	isPlain := g.Outcome == "true" || g.Outcome == neverCalled || g.FirstLine == g.Line || g.FirstLine == g.Line+1
	if !isPlain && g.Statements > 0 {
		row += fmt.Sprintf("; what did not run starts at line %d", g.FirstLine)
	}
	return row
}
