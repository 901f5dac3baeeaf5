// Package rules has the peephole rules for integers, as a table, and applies them.
package rules

import (
	"cmp"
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
	needs           opSet // what the pattern demands of the operands at its top
}

// An opSet is a set of opcodes. Some share a bit, so it may seem to hold more than it does.
type opSet uint64

func (s *opSet) add(op llvm.Op) { *s |= 1 << (op % 64) }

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

// A shelf has the rules for one opcode or predicate. They are parsed when first
// needed, since parsing all would take as long as a small module does.
type shelf struct {
	texts []string
	parse sync.Once
	rules []*rule
}

func (s *shelf) all() []*rule {
	s.parse.Do(func() {
		for _, text := range s.texts {
			s.rules = append(s.rules, parseRule(text))
		}
	})
	return s.rules
}

// shelves files the rules by what stands at the top of their patterns: an opcode, and for an icmp its predicate.
var shelves = sync.OnceValue(func() (filed *[llvm.Select + 1][llvm.SLE + 1]*shelf) {
	filed = new([llvm.Select + 1][llvm.SLE + 1]*shelf)
	for line := range strings.Lines(table) {
		if line[0] != '(' {
			continue
		}
		for _, text := range expand(strings.TrimSpace(line)) {
			top := head(text[1:strings.IndexByte(text, ' ')])
			s := cmp.Or(filed[top.op][top.pred], new(shelf))
			filed[top.op][top.pred], s.texts = s, append(s.texts, text)
		}
	}
	return filed
})

// expand returns one text for each place in the lists in braces.
func expand(line string) []string {
	first, _, _ := strings.Cut(line, "}")
	texts := make([]string, 1+strings.Count(first, ","))
	var text []byte
	for i := range texts {
		text = text[:0]
		for rest := line; rest != ""; {
			var before, list string
			before, rest, _ = strings.Cut(rest, "{")
			list, rest, _ = strings.Cut(rest, "}")
			for range i {
				_, list, _ = strings.Cut(list, ",")
			}
			choice, _, _ := strings.Cut(list, ",")
			text = append(append(text, before...), choice...)
		}
		texts[i] = string(text)
	}
	return texts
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
	for _, arg := range r.pattern.args {
		switch {
		case arg.kind == literal, arg.kind == variable && arg.variable >= firstConstant:
			r.needs.add(llvm.ConstInt)
		case arg.kind != variable:
			r.needs.add(arg.op)
		}
	}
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
	return &t
}

var flagNames = map[string]llvm.Flags{"nuw": llvm.NUW, "nsw": llvm.NSW, "exact": llvm.Exact}

func head(word string) term {
	word, oneUse := strings.CutSuffix(word, "!")
	name, flag, _ := strings.Cut(word, ".")
	t := term{kind: operation, flags: flagNames[flag], oneUse: oneUse}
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
	return term{kind: function, name: name}
}
