package explain

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/cmd/idom/internal/names"
	"github.com/idom-go/idom/internal/textfile"
	"github.com/idom-go/idom/internal/why"
	"github.com/idom-go/idom/ssa/llvm"
)

// A Search looks for a line in functions of LLVM IR, by their debug info.
type Search struct {
	Line Line
	// What the functions have shown so far.
	SawDebugInfo, SawFile, SawOptimised bool
	// Changed has the source files that are not as they were compiled, and so are not quoted.
	Changed []string

	found   []sighting
	matches map[string]bool // by a path of the debug info: whether it is the user's file
	sources map[string]source
}

// A sighting is a function with code on the line.
type sighting struct {
	reading
	code []*llvm.Value
}

// Visit shows f to some searches. Each keeps it, if it has code on the line.
func Visit(f *llvm.Func, searches ...*Search) {
	type place struct {
		file string
		line int
	}
	var places []place // in the order of the code
	at := map[place][]*llvm.Value{}
	for v := range f.Instrs() {
		if p, ok := v.SourcePosition(); ok {
			here := place{p.File, p.Line}
			if at[here] == nil {
				places = append(places, here)
			}
			at[here] = append(at[here], v)
		}
	}
	for _, s := range searches {
		s.SawDebugInfo = s.SawDebugInfo || len(places) > 0
		var onLine []*llvm.Value
		for _, p := range places {
			if s.isUsersFile(p.file) && p.line == s.Line.Number {
				onLine = append(onLine, at[p]...)
			}
		}
		if code := s.workOf(onLine); len(code) > 0 {
			r := reading{s, f, isOptimised(f)}
			s.SawOptimised = s.SawOptimised || r.optimised
			s.found = append(s.found, sighting{r, code})
		}
	}
}

// Findings answers for each function that was kept. By now the program must have all its functions.
func (s *Search) Findings(program *Program) (findings []Finding) {
	for _, in := range s.found {
		graph, skipped := program.flowOf(in.f)
		var targets []cfg.Block
		for _, v := range in.code {
			if !skipped[v] {
				targets = append(targets, v.Block().ID())
			}
		}
		answer := why.Ask(why.Question{Graph: graph, Targets: targets, Ends: in.hasOwnTest, IsUsual: in.isReturnOfCall})
		conditions := in.conditions(answer.Conditions)
		findings = append(findings, newFinding(in.f.Name(), answer.Reachable, conditions, answer.Partial))
	}
	return findings
}

// isOptimised reports whether LLVM's passes have been at work, and so may have turned conditions round.
func isOptimised(f *llvm.Func) bool {
	for v := range f.Instrs() {
		if v.Op() == llvm.DbgValue || v.Op() == llvm.DbgAssign {
			return true
		}
	}
	return false
}

// workOf returns those of a line's instructions that stand for it: its jumps only if it has nothing else.
func (s *Search) workOf(onLine []*llvm.Value) []*llvm.Value {
	var code, jumps []*llvm.Value
	for _, v := range onLine {
		switch text, at, known := s.sourceAt(v); {
		case known && text[at] == '}': // what a scope does at its end is not the line's work
		case v.Op() == llvm.Br && v.NumOperands() == 0, v.Op().IsDebug():
			jumps = append(jumps, v)
		default:
			code = append(code, v)
		}
	}
	if len(code) == 0 {
		return jumps
	}
	return code
}

func (s *Search) isUsersFile(path string) bool {
	if s.matches == nil {
		s.matches, s.sources = map[string]bool{}, map[string]source{}
	}
	matches, known := s.matches[path]
	if !known {
		named := filepath.ToSlash(filepath.Clean(s.Line.File))
		matches = strings.HasSuffix("/"+path, "/"+strings.TrimPrefix(named, "/")) || strings.HasSuffix(named, "/"+path) || textfile.Same(path, s.Line.File)
		s.matches[path] = matches
	}
	s.SawFile = s.SawFile || matches
	return matches
}

// sourceAt returns the text of an instruction's source file and its offset there, if the file is at hand.
func (s *Search) sourceAt(v *llvm.Value) (text string, offset int, ok bool) {
	p, ok := v.SourcePosition()
	if !ok {
		return "", 0, false
	}
	file, known := s.sources[p.File]
	if !known {
		file = s.loadSource(p.File, v.Metadata("dbg").Node("scope").Node("file"))
		s.sources[p.File] = file
	}
	offset, ok = file.offset(p.Line, p.Col)
	return file.text, offset, ok
}

func (s *Search) loadSource(path string, diFile llvm.MDNode) source {
	file := readSource(path)
	if file.text == "" && s.isUsersFile(path) {
		path = s.Line.File
		file = readSource(path)
	}
	const md5Digits = 32
	if sum, _ := diFile.Field("checksum").(string); file.text != "" && len(sum) == md5Digits && !file.hasChecksum(sum) {
		s.Changed = append(s.Changed, input.Relative(path))
		return source{}
	}
	return file
}

// A reading puts the branches of one function in the terms of its source.
type reading struct {
	*Search
	f         *llvm.Func
	optimised bool
}

func (r reading) isReturnOfCall(b cfg.Block, edge int) bool {
	return r.f.Block(b).Terminator().Op() == llvm.Invoke && edge == 0
}

// hasOwnTest reports whether a latch can leave the loop, or a branch can on the line where clang says that the loop starts.
func (r reading) hasOwnTest(header cfg.Block) bool {
	l := r.f.Loops().Innermost(header)
	latches, firstLine := l.Latches(), ""
	for _, field := range slices.Backward(r.f.Block(latches[len(latches)-1]).Terminator().Metadata("llvm.loop").Fields()) {
		if node, _ := field.Value.(llvm.MDNode); node.Kind() == "DILocation" {
			firstLine = fmt.Sprint(node.Field("line"))
		}
	}
	return firstLine != "" && slices.ContainsFunc(l.ExitEdges(), func(e cfg.Edge) bool {
		branch := r.f.Block(e.From).Terminator()
		p, _ := branch.SourcePosition()
		return branch.NumOperands() == 1 && branch.Op() == llvm.Br && (strconv.Itoa(p.Line) == firstLine || slices.Contains(latches, e.From))
	})
}

func (r reading) conditions(all []why.Condition) (conditions []Condition) {
	for _, c := range all {
		if c.Alternatives == nil {
			conditions = append(conditions, r.branch(r.f.Block(c.Branch), c.Edges))
			continue
		}
		var ways [][]Condition
		for _, way := range c.Alternatives {
			ways = append(ways, r.conditions(way))
		}
		conditions = append(conditions, either(ways))
	}
	return conditions
}

func (r reading) branch(b *llvm.Block, edges []int) Condition {
	branch := b.Terminator()
	p, inSource := branch.SourcePosition()
	if !inSource {
		p = branch.Position()
	}
	c := Condition{File: input.Relative(p.File), Line: p.Line, Column: p.Col}
	switch branch.Op() {
	case llvm.Br:
		c.Outcome = strconv.FormatBool(edges[0] == 0)
		if inSource {
			r.readTest(&c, branch, edges[0] == 0)
		}
	case llvm.Invoke:
		c.Outcome, c.sentence = "unwind", "the call throws"
		if callee := branch.Callee().Symbol(); callee != nil {
			c.sentence = "the call of " + strings.Trim(names.Brief(callee.String()), `@"`) + " throws"
		}
	default:
		c.Outcome, c.Unmatched = casesOf(b, edges), unmatched(b, edges)
		if text, at, ok := r.sourceAt(branch); ok {
			c.Text = headAt(text, at)
		}
	}
	if !inSource {
		c.sentence = fmt.Sprintf("the compiler's own branch in %s goes to %s", b, b.Succ(edges[0]))
	}
	return c
}

func casesOf(b *llvm.Block, edges []int) string {
	var values, others []string
	for _, i := range edges {
		switch label := input.EdgeLabel(b, i); label {
		case "default", "unwind":
			others = append(others, label)
		case "":
			others = append(others, "the way to "+b.Succ(i).String())
		default:
			values = append(values, label)
		}
	}
	if len(values) > 0 {
		others = slices.Insert(others, 0, "case "+strings.Join(values, ", "))
	}
	return strings.Join(others, " or ")
}

// unmatched returns the other cases of a switch, if its default is among the edges.
func unmatched(b *llvm.Block, edges []int) (cases []string) {
	if b.Terminator().Op() != llvm.Switch || !slices.Contains(edges, 0) {
		return nil
	}
	for _, i := range why.OtherEdges(b.NumSuccs(), edges) {
		cases = append(cases, "case "+input.EdgeLabel(b, i))
	}
	return cases
}

// readTest gives a condition the position, the text and the truth that it has in the
// source. For "if (!x)" a compiler tests x, and swaps the targets.
func (r reading) readTest(c *Condition, branch *llvm.Value, truth bool) {
	cond := branch.Operand(0)
	own, _ := branch.SourcePosition()
	placed := cond
	p, ok := cond.SourcePosition()
	if !ok {
		placed, p = branch, own
	}
	if cond.Op() == llvm.ICmp && cond.Operand(1).Op() == llvm.Call && strings.HasPrefix(cond.Operand(1).CalleeName(), "llvm.eh.typeid.for") {
		c.sentence = map[bool]string{true: "the handler takes the exception", false: "the handler does not take the exception"}[truth]
		return
	}
	if cond.Op() == llvm.Phi || r.optimised { // the whole condition of the statement is one value
		if text, at, ok := r.sourceAt(branch); ok && !r.optimised {
			c.Text = parenthesised(headAt(text, at))
		}
		return
	}
	text, at, known := r.sourceAt(placed)
	t := test{isWhole: !known && p.Line == own.Line && own.Col < p.Col} // the branch of an operand stands at an && or || after it
	if known {
		t = testAt(text, at)
		if text[at] == ':' || strings.HasPrefix(t.text, "for ") { // a loop over a range, in C++ or Rust
			c.Line, c.Column, c.sentence = p.Line, p.Col, rangeSentence("the range", c.Outcome)
			return
		}
		c.Text = t.text
		p.Line, p.Col = r.sources[p.File].position(t.start)
	}
	c.File, c.Line, c.Column = input.Relative(p.File), p.Line, p.Col
	for ; known && cond.Op() == llvm.Xor && cond.Operand(1).IsInt(1); cond = cond.Operand(0) {
		t.isNegated = !t.isNegated // the compiler has computed this ! itself
	}
	// A macro may hide a !, but clang always lays out the first arm of a whole condition first.
	if b := branch.Block(); t.isWhole && !strings.HasSuffix(p.File, ".rs") {
		t.isNegated = b.Succ(1).ID() < b.Succ(0).ID()
	}
	c.Outcome = strconv.FormatBool(truth != t.isNegated)
}
