// Package explain finds what must hold for a line of source to run, and prints it.
package explain

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/idom-go/idom/cmd/idom/internal/names"
	"github.com/idom-go/idom/internal/textfile"
)

// A Line is a line of a source file, as the user named it.
type Line struct {
	File   string `json:"file"`
	Number int    `json:"line"`
}

func (l Line) String() string { return fmt.Sprintf("%s:%d", l.File, l.Number) }

// A Finding is the answer for one function that has code on the line.
type Finding struct {
	Func       string      `json:"func"`
	Verdict    string      `json:"verdict"`
	Conditions []Condition `json:"conditions"`
	Partial    bool        `json:"partial,omitempty"`

	occasion string // when Func runs, in words, if "when Func does" will not do
	remark   string
}

// The verdicts.
const (
	conditional = "conditional"
	always      = "always"
	never       = "never"
	noCode      = "no code"
)

// NoCode is the finding for a line on which no function has code, and NoIR the same for compiled code.
var (
	NoCode = Finding{Verdict: noCode}
	NoIR   = Finding{Verdict: noCode, remark: " in this IR; a case label has none of its own, and a compiler leaves out a statement that cannot run or an unused inline function"}
)

func newFinding(name string, reachable bool, conditions []Condition, partial bool) Finding {
	f := Finding{Func: name, Verdict: conditional, Conditions: conditions, Partial: partial}
	switch {
	case !reachable:
		f.Verdict = never
	case len(conditions) == 0 && !partial:
		f.Verdict = always
	}
	return f
}

// A Condition is the way that one branch went, or a choice of alternatives, at the position of the first.
type Condition struct {
	File         string        `json:"file"`
	Line         int           `json:"line"`
	Column       int           `json:"column,omitempty"`
	Text         string        `json:"text,omitempty"`
	Outcome      string        `json:"outcome"`
	Alternatives [][]Condition `json:"alternatives,omitempty"`
	Definition   string        `json:"definition,omitempty"` // the assignment of a bare variable that Text tests
	Unmatched    []string      `json:"unmatched,omitempty"`  // the cases that a default passed over

	sentence string // for people, if the usual one will not do
	isAside  bool   // it is no branch, and only for people
}

// either returns the choice of some ways, in the order of the source.
func either(ways [][]Condition) Condition {
	slices.SortStableFunc(ways, func(a, b []Condition) int { return cmp.Or(a[0].Line-b[0].Line, a[0].Column-b[0].Column) })
	return Condition{File: ways[0][0].File, Line: ways[0][0].Line, Outcome: "either", Alternatives: ways}
}

// WriteJSON prints a finding as one line.
func (f Finding) WriteJSON(w io.Writer, line Line) error {
	f.Conditions = slices.DeleteFunc(append([]Condition{}, f.Conditions...), func(c Condition) bool { return c.isAside })
	return json.NewEncoder(w).Encode(struct {
		Finding
		Line
	}{f, line})
}

// WriteText prints a finding for people.
func (f Finding) WriteText(w io.Writer, line Line) error {
	var text strings.Builder
	say := func(format string, args ...any) {
		text.WriteString(textfile.Printable(fmt.Sprintf(format, args...)) + "\n")
	}
	sayAll := func() {
		for _, row := range rowsOf(f.Conditions) {
			say("  %s", row)
		}
	}
	switch name := names.Readable(f.Func); f.Verdict {
	case noCode:
		say("%s has no code%s.", line, f.remark)
	case never:
		if len(f.Conditions) == 0 {
			say("%s cannot run: no path in %s leads to it.", line, name)
			break
		}
		say("%s cannot run in this build, whose constants rule out what %s needs:", line, name)
		sayAll()
	case always:
		say("%s always runs when %s.", line, cmp.Or(f.occasion, name+" does"))
	default:
		say("%s runs in %s only if, nearest first:", line, name)
		sayAll()
		if f.Partial {
			say("  and more, in alternatives that are too many to list")
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// rowsOf gives each condition a row. The word that opens an alternative stands before its first.
func rowsOf(all []Condition) (rows []string) {
	for _, c := range all {
		if c.Alternatives == nil {
			rows = append(rows, c.row())
		}
		word := "either"
		for _, way := range c.Alternatives {
			for _, row := range rowsOf(way) {
				rows = append(rows, fmt.Sprintf("%-6s %s", word, row))
				word = ""
			}
			word = "or"
		}
	}
	return rows
}

func (c Condition) row() string {
	row := Line{c.File, c.Line}.String()
	if c.Column > 0 {
		row += fmt.Sprint(":", c.Column)
	}
	row += ": " + cmp.Or(c.sentence, c.usualSentence())
	if len(c.Unmatched) > 0 {
		row += " (not " + strings.Join(c.Unmatched, ", nor ") + ")"
	}
	if c.Definition != "" {
		row += ", after " + c.Definition
	}
	return row
}

func rangeSentence(subject, outcome string) string {
	if outcome == "true" {
		return subject + " has another element"
	}
	return subject + " runs out"
}

func (c Condition) usualSentence() string {
	switch isTest := c.Outcome == "true" || c.Outcome == "false"; {
	case isTest && (strings.Contains(c.Text, "&&") || strings.Contains(c.Text, "||")):
		return "(" + c.Text + ") is " + c.Outcome
	case isTest:
		return cmp.Or(c.Text, "the condition") + " is " + c.Outcome
	case c.Outcome == "no case":
		return c.Text + " matches no case"
	}
	return cmp.Or(c.Text, "the switch") + " takes " + c.Outcome
}
