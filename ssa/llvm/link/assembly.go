package link

import (
	"iter"
	"maps"
	"regexp"
	"strings"
	"sync"

	"github.com/idom-go/idom/ssa/llvm"
)

// Assembly names symbols in a way that the IR does not see, and that differs from target
// to target. So it is read only as words, and any word may be a name.

// An assemblyText is what some assembly says.
type assemblyText struct {
	operands  assemblyNames
	mnemonics []string // which may be macros
	defines   []string // labels, macros and constants
}

// assemblyNames is a set of words, each also without what an object format puts before a name.
type assemblyNames map[string]bool

var (
	// Text for people or for the program names nothing. On ARM, #x is an operand.
	assemblyProse = lazily(`\.(?:asci[iz]|string|ident|file)\s+"(?:[^"\\\n]|\\.)*"|/\*(?s:.*?)\*/|(?://|# ).*`)
	// Nor does a register, or an operand with its modifier.
	assemblyRegister = lazily(`%\w+|\$\{.*?\}`)
	assemblyLabel    = lazily(`^\s*("[^"]*"|[^\s:=,]+)\s*([:=])`)
	assemblyWord     = lazily(`[\w.\x{80}-\x{10FFFF}]+`)
)

func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

func wordsIn(text string) []string { return assemblyWord().FindAllString(text, -1) }

func readAssembly(code string) assemblyText {
	a := assemblyText{operands: assemblyNames{}}
	endsStatement := func(r rune) bool { return r == '\n' || r == ';' }
	code = assemblyRegister().ReplaceAllString(assemblyProse().ReplaceAllString(code, " "), "?")
	for statement := range strings.FieldsFuncSeq(code, endsStatement) {
		a.operands.add(wordsIn(a.readHead(statement))...)
	}
	return a
}

// readHead takes the labels and the mnemonic of a statement, and returns its operands.
func (a *assemblyText) readHead(statement string) string {
	for {
		label := assemblyLabel().FindStringSubmatch(statement)
		if label == nil {
			break
		}
		a.define(label[1])
		statement = statement[len(label[0]):]
		if label[2] == "=" {
			return statement
		}
	}
	at := assemblyWord().FindStringIndex(statement)
	if at == nil {
		return ""
	}
	mnemonic, rest := statement[at[0]:at[1]], statement[at[1]:]
	a.mnemonics = append(a.mnemonics, mnemonic)
	switch mnemonic {
	case ".macro", ".set", ".equ", ".equiv", ".comm", ".lcomm", ".weakref":
		a.define(assemblyWord().FindString(rest))
	}
	return rest
}

func (a *assemblyText) define(label string) {
	for _, word := range wordsIn(label) {
		if word[0] < '0' || word[0] > '9' { // a numbered label is found by its nearness
			a.defines = append(a.defines, undecorated(word)...)
			a.operands.add(word)
		}
	}
}

// undecorated returns the names in the IR that a word may stand for.
func undecorated(word string) []string {
	names := []string{word}
	for _, prefix := range []string{"_", ".L", "L", "L_", "l_", "L.."} {
		if name, ok := strings.CutPrefix(word, prefix); ok && name != "" {
			names = append(names, name)
		}
	}
	return names
}

func (n assemblyNames) add(words ...string) {
	for _, word := range words {
		for _, name := range undecorated(word) {
			n[name] = true
		}
	}
}

func (n assemblyNames) addAll(more assemblyNames) { maps.Copy(n, more) }

// mayName reports whether each word of a name is in the set. Most names are one word.
func (n assemblyNames) mayName(name string) bool {
	if len(n) == 0 {
		return false
	}
	words := wordsIn(name)
	for _, word := range words {
		if !n[word] {
			return false
		}
	}
	return len(words) > 0
}

// assemblyIn yields the code of each piece of inline assembly in the body of s, if it has one.
func assemblyIn(s *llvm.Symbol) iter.Seq[string] {
	return func(yield func(string) bool) {
		if s.Func() == nil {
			return
		}
		for v := range s.Func().Instrs() {
			if v.Op().IsCall() && v.Callee().Op() == llvm.InlineAsm {
				if code, _, _ := v.Callee().Asm(); code != "" && !yield(code) {
					return
				}
			}
		}
	}
}

// namesInAssembly returns what the assembly of m may name, at its top level and in its functions.
func namesInAssembly(m *llvm.Module) assemblyNames {
	names := readAssembly(m.InlineAsm()).operands
	seen := map[string]bool{}
	for _, s := range m.Symbols() {
		for code := range assemblyIn(s) {
			if !seen[code] {
				seen[code] = true
				names.addAll(readAssembly(code).operands)
			}
		}
	}
	return names
}
