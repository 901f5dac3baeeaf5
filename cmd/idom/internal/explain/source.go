package explain

import (
	"crypto/md5"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
)

// A source is the text of a file in C or a language like it. Debug info gives only
// a point in each expression, so its extent is found by brackets and operators.
type source struct {
	text   string
	starts []int // of the lines
}

const maxSourceSize = 64 << 20

// readSource returns an empty source for what is not a readable file. The path is the input's, so it may name anything.
func readSource(path string) (s source) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxSourceSize {
		return s
	}
	data, _ := os.ReadFile(path)
	return source{string(data), lineStarts(data)}
}

// lineStarts ends a line at LF, CRLF or a lone CR, as clang does.
func lineStarts(text []byte) (starts []int) {
	for i, c := range text {
		if i == 0 || text[i-1] == '\n' || text[i-1] == '\r' && c != '\n' {
			starts = append(starts, i)
		}
	}
	return starts
}

// CountLines returns the number of lines in the text of a source file.
func CountLines(text []byte) int { return max(1, len(lineStarts(text))) }

// hasChecksum allows for a checkout that has converted the line ends, which moves no token.
func (s source) hasChecksum(sum string) bool {
	unix := strings.ReplaceAll(s.text, "\r\n", "\n")
	return slices.ContainsFunc([]string{s.text, unix, strings.ReplaceAll(unix, "\n", "\r\n")}, func(text string) bool {
		return strings.EqualFold(fmt.Sprintf("%x", md5.Sum([]byte(text))), sum)
	})
}

func (s source) offset(line, column int) (offset int, ok bool) {
	if line < 1 || line > len(s.starts) || column < 1 {
		return 0, false
	}
	offset = s.starts[line-1] + column - 1
	return offset, offset < len(s.text) && (line == len(s.starts) || offset < s.starts[line])
}

func (s source) position(offset int) (line, column int) {
	line, _ = slices.BinarySearch(s.starts, offset+1)
	return line, offset - s.starts[line-1] + 1
}

var tokenPattern = regexp.MustCompile(`(?s)//[^\r\n]*|/\*.*?\*/|\\[\r\n]|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|\w+|&&|\|\||->|::|=>|[<>=!]=|\S`)

type lexeme struct {
	text  string
	start int
}

// tokensAround returns the tokens of some lines around an offset, and the index of the one there.
func tokensAround(text string, at int) (tokens []lexeme, index int) {
	const reach = 1000
	first := strings.LastIndexAny(text[:max(0, at-reach)], "\r\n") + 1
	for _, span := range tokenPattern.FindAllStringIndex(text[first:min(len(text), at+reach)], -1) {
		t := lexeme{text[first+span[0] : first+span[1]], first + span[0]}
		if t.start <= at {
			index = len(tokens)
		}
		if !strings.HasPrefix(t.text, "//") && !strings.HasPrefix(t.text, "/*") && t.text != "\\\n" && t.text != "\\\r" {
			tokens = append(tokens, t)
		}
	}
	return append(tokens, lexeme{";", min(len(text), at+reach)}), index
}

var nesting = map[string]int{"(": 1, "[": 1, ")": -1, "]": -1}

// separators end an operand of a condition.
var separators = strings.Fields("&& || ? : ; , { } = => if while return match else")

// extend goes from token i in a direction to the last one of the operand.
func extend(tokens []lexeme, i, direction int) int {
	for depth := 0; ; i += direction {
		if i < 0 || i == len(tokens) {
			return i - direction
		}
		depth += direction * nesting[tokens[i].text]
		if depth < 0 || depth == 0 && slices.Contains(separators, tokens[i].text) {
			return i - direction
		}
	}
}

// A test is an operand of && or ||, or a whole condition that has none.
type test struct {
	text      string
	start     int
	isNegated bool // by an odd number of !
	isWhole   bool // the condition of an if or a while
}

// testAt returns the test that holds an offset.
func testAt(text string, at int) test {
	tokens, i := tokensAround(text, at)
	word := func(i int) string {
		if i < 0 || i >= len(tokens) {
			return ""
		}
		return tokens[i].text
	}
	first, last := extend(tokens, i-1, -1), extend(tokens, i, 1)
	if first > last {
		return test{start: at}
	}
	t := test{isNegated: negates(tokens[first : last+1])}
	for word(first-1) == "(" && word(last+1) == ")" && (word(first-2) == "!" || word(first-2) == "(" && word(last+2) == ")") {
		first, last = first-1, last+1
		for ; word(first-1) == "!"; first-- {
			t.isNegated = !t.isNegated
		}
	}
	isWhole := func(first, last int) bool {
		return word(first-1) == "(" && word(last+1) == ")" && (word(first-2) == "if" || word(first-2) == "while")
	}
	if word(first-1) == "(" && isWhole(first-2, last+1) { // it is the argument of a macro
		first, last = first-2, last+1
	}
	t.text, t.start, t.isWhole = spell(tokens[first:last+1]), tokens[first].start, isWhole(first, last)
	return t
}

// negates reports whether an odd number of ! applies to all of an expression.
func negates(tokens []lexeme) (odd bool) {
	depth, inPrefix := 0, true
	for _, t := range tokens {
		depth += nesting[t.text]
		switch isOperator := strings.ContainsAny(t.text[:1], "+-*/%&|^<>=!") && t.text != "->"; {
		case inPrefix && t.text == "!":
			odd = !odd
		case isOperator && !inPrefix && depth == 0:
			return false
		case !isOperator:
			inPrefix = false
		}
	}
	return odd
}

// spell puts tokens on one line, with one space for whatever stood between two: white space, comments or a line's continuation.
func spell(tokens []lexeme) string {
	var text strings.Builder
	for i, t := range tokens {
		if i > 0 && tokens[i-1].start+len(tokens[i-1].text) < t.start {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
	}
	return text.String()
}

// headAt returns a keyword with the parenthesis after it, such as "switch (x)", or "".
func headAt(text string, at int) string {
	tokens, i := tokensAround(text, at)
	if i+2 >= len(tokens) || !slices.Contains([]string{"switch", "while", "if"}, tokens[i].text) || tokens[i+1].text != "(" {
		return ""
	}
	depth := 0
	for last := i + 1; last < len(tokens); last++ {
		depth += nesting[tokens[last].text]
		if depth == 0 {
			return spell(tokens[i : last+1])
		}
	}
	return ""
}

// parenthesised returns what a head has between its brackets.
func parenthesised(head string) string {
	_, inside, _ := strings.Cut(head, "(")
	return strings.TrimSuffix(inside, ")")
}
