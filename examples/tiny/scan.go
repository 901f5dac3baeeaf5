package main

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idom-go/idom/ssa/llvm"
)

// A token is a word, a literal or an operator.
type token struct {
	kind string // "name", "number", "string", "end of file", or else the text
	text string
	pos  llvm.Position
}

var keywords = strings.Fields("func var if else while return print true false int float bool sqrt")

// patterns are tried in order. What has no kind is skipped.
var patterns = []struct {
	kind string
	*regexp.Regexp
}{
	{"", regexp.MustCompile(`^([\s\p{Zs}]|#.*)`)},
	{"name", regexp.MustCompile(`^[\pL_][\pL\d_]*`)},
	{"number", regexp.MustCompile(`^\d+(\.\d+)?([eE][-+]?\d+)?`)},
	{"string", regexp.MustCompile(`^"(\\.|[^"\\\n])*"`)},
	{"operator", regexp.MustCompile(`^(&&|\|\||[<>=!]=?|[-+*/%(){}\[\],;])`)},
}

// scan splits a program into tokens, of which the last is the end of the file.
func scan(path, src string) (tokens []token) {
	pos := llvm.Position{File: path, Line: 1, Col: 1}
	if strings.HasPrefix(src, "\xff\xfe") || strings.HasPrefix(src, "\xfe\xff") || strings.Contains(src, "\x00") {
		failf(pos, "the file is UTF-16 or binary; save it as UTF-8")
	}
	// Editors differ in how they begin a file and end a line.
	src = strings.TrimPrefix(src, "\ufeff")
	src = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(src)
	for src != "" {
		t := firstToken(src, pos)
		if t.kind != "" {
			tokens = append(tokens, t)
		}
		src = src[len(t.text):]
		pos.Col += len(t.text)
		if t.text == "\n" {
			pos.Line, pos.Col = pos.Line+1, 1
		}
	}
	return append(tokens, token{kind: "end of file", pos: pos})
}

func firstToken(src string, pos llvm.Position) token {
	for _, p := range patterns {
		switch text := p.FindString(src); {
		case text == "":
			continue
		case p.kind == "operator" || slices.Contains(keywords, text):
			return token{text, text, pos}
		default:
			return token{p.kind, text, pos}
		}
	}
	r, _ := utf8.DecodeRuneInString(src)
	switch r {
	case '"':
		failf(pos, "the string does not end on its line")
	case utf8.RuneError:
		failf(pos, "the file is not UTF-8")
	}
	failf(pos, "unexpected character %q", r)
	return token{}
}
