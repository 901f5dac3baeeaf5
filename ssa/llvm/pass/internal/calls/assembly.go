package calls

import (
	"regexp"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// assemblyWords is the set of words in a module's assembly that may be the names of symbols.
type assemblyWords map[string]bool

func wordsOfAssembly(m *llvm.Module) assemblyWords {
	if m.InlineAsm() == "" {
		return nil
	}
	// Text for people or for the program names nothing. A # starts a comment only before a space, as ARM has #label.
	const (
		data       = `\.(?:ascii|asciz|string|ident)\s+"(?:[^"\\\n]|\\.)*"`
		comment    = `/\*(?s:.*?)\*/|(?://|# ).*`
		quotedName = `"[^"\n]*"`
	)
	prose := regexp.MustCompile(data + "|" + comment + "|" + quotedName)
	code := prose.ReplaceAllStringFunc(m.InlineAsm(), func(text string) string {
		if text[0] == '"' { // a quoted name
			return text
		}
		return " "
	})
	words := assemblyWords{}
	for word := range strings.FieldsFuncSeq(code, separatesWords) {
		words[word] = true
		for _, prefix := range []string{"_", ".L", "L", "L_", "l_", "."} { // as object formats decorate names
			words[strings.TrimPrefix(word, prefix)] = true
		}
	}
	return words
}

func separatesWords(r rune) bool {
	isLetter := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || r >= 0x80
	return !isLetter && (r < '0' || r > '9') && r != '_' && r != '.'
}

// mayName reports whether the assembly has each word of the name of s. Most names are one word.
// An alwaysinline function is for calls, so a word that is spelt like it is an instruction such as rol.
func (words assemblyWords) mayName(s *llvm.Symbol) bool {
	if words == nil || s.Attrs().Has(llvm.AlwaysInline) {
		return false
	}
	for word := range strings.FieldsFuncSeq(s.Name(), separatesWords) {
		if !words[word] {
			return false
		}
	}
	return true
}
