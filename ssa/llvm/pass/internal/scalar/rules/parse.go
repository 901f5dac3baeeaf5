// Package rules has the peephole rules for integers, as a table, and applies them.
package rules

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/idom-go/idom/ssa/llvm"
)

// A rule replaces what fits its pattern by its result, if its conditions hold.
type rule struct {
	text            string
	pattern, result *term
	conditions      []*term
}

// A term is a node of a pattern, a result or a condition.
type term struct {
	kind termKind
	name string // of a function, or of a literal that depends on its type
	args []*term

	op     llvm.Op
	pred   llvm.Predicate
	flags  llvm.Flags
	oneUse bool

	variable int // its index in variables
	number   int64
}

type termKind uint8

const (
	variable termKind = iota
	literal
	operation
	function
)

// The variables from firstConstant on stand for constants, and the last two are always bound.
var variables = [...]string{"x", "y", "z", "b", "c", "d", "e", "result", "operand"}

const firstConstant, resultVariable, operandVariable = 4, 7, 8

var all = sync.OnceValue(func() (rules []*rule) {
	for line := range strings.Lines(table) {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		for _, text := range expand(line) {
			rules = append(rules, parseRule(text))
		}
	}
	return rules
})

// index files the rules by the opcode or, for an icmp, the predicate at the top of their patterns.
var index = sync.OnceValue(func() (filed *[llvm.Select + 1][llvm.SLE + 1][]*rule) {
	filed = new([llvm.Select + 1][llvm.SLE + 1][]*rule)
	for _, r := range all() {
		filed[r.pattern.op][r.pattern.pred] = append(filed[r.pattern.op][r.pattern.pred], r)
	}
	return filed
})

// expand returns one text for each place in the lists in braces.
func expand(line string) []string {
	texts := []string{""}
	for {
		before, rest, found := strings.Cut(line, "{")
		list, after, _ := strings.Cut(rest, "}")
		choices := strings.Split(list, ",")
		if found && len(texts) == 1 {
			texts = slices.Repeat(texts, len(choices))
		}
		for i := range texts {
			texts[i] += before + choices[i%len(choices)]
		}
		if !found {
			return texts
		}
		line = after
	}
}

// A reader is the words and brackets of a rule that are yet to be read.
type reader []string

func (r *reader) next() string {
	word := (*r)[0]
	*r = (*r)[1:]
	return word
}

var spaceBrackets = strings.NewReplacer("(", "( ", ")", " )")

func parseRule(text string) *rule {
	words := reader(strings.Fields(spaceBrackets.Replace(text)))
	r := &rule{text: text, pattern: words.term()}
	words.next() // =>
	r.result = words.term()
	if len(words) > 0 {
		words.next() // if
	}
	for len(words) > 0 {
		r.conditions = append(r.conditions, words.term())
	}
	return r
}

func (r *reader) term() *term {
	word := r.next()
	if i := slices.Index(variables[:], word); i >= 0 {
		return &term{kind: variable, variable: i}
	}
	if word != "(" {
		n, err := strconv.ParseInt(word, 10, 64)
		if err == nil {
			word = ""
		}
		return &term{kind: literal, name: word, number: n}
	}
	t := head(r.next())
	for (*r)[0] != ")" {
		t.args = append(t.args, r.term())
	}
	r.next()
	return t
}

var flagNames = map[string]llvm.Flags{"nuw": llvm.NUW, "nsw": llvm.NSW, "exact": llvm.Exact}

func head(word string) *term {
	word, oneUse := strings.CutSuffix(word, "!")
	name, flag, _ := strings.Cut(word, ".")
	t := &term{kind: operation, flags: flagNames[flag], oneUse: oneUse}
	for t.op = llvm.Add; t.op <= llvm.Select; t.op++ {
		if t.op.String() == name {
			return t
		}
	}
	for t.op, t.pred = llvm.ICmp, llvm.EQ; t.pred <= llvm.SLE; t.pred++ {
		if t.pred.String() == name {
			return t
		}
	}
	return &term{kind: function, name: name}
}
