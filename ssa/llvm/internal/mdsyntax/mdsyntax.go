// Package mdsyntax cuts the text of a metadata node into its items, and knows nothing of what they mean.
//
//	!{i32 1, !"two", null}
//	!DILocation(line: 3, scope: !7)
package mdsyntax

import (
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A Form says how an item is written.
type Form uint8

// The forms, each with an example.
const (
	Keyword  Form = iota // DW_TAG_member, DIFlagA | DIFlagB, or a number beyond 64 signed bits
	Null                 // null
	Ref                  // !7
	InPlace              // !DIExpression()
	String               // "name"
	MDString             // !"name"
	Int                  // -7
	Bool                 // true
	List                 // {!1, !2}
	Constant             // i32 7
)

// An Item is one field of a node.
type Item struct {
	Name   string // or "" in a tuple
	Text   string // of the value; a string is without its quotes and escapes
	Form   Form
	Number uint64 // of a Ref, an Int or a Bool
}

// KindAt returns the kind of the node that begins at pos, such as "DILocation". It is "" for a tuple and for a List.
func KindAt(src string, pos int) string {
	if src[pos] != '!' {
		return ""
	}
	return src[pos+1 : spell.EndOfName(src, pos+1)]
}

// Read calls visit with the items of the node or the List that begins at pos, until that
// returns false. It reports whether all that it has read is well formed.
func Read(src string, pos int, visit func(Item) bool) (ok bool) {
	bad := fault.Catch(func() {
		l, opening := lex.At(src, pos), '{'
		if l.Accept(lex.MetaName) {
			opening = '('
		} else {
			l.Accept('!')
		}
		if rune(l.Tok) != opening {
			l.Expected("the fields of a metadata node")
		}
		closing := lex.CloserOf(l.Tok)
		l.Next()
		for n := 0; l.More(n, closing) && visit(readItem(&l)); {
			n++
		}
	})
	return bad == nil
}

func readItem(l *lex.Lexer) (item Item) {
	if l.Tok == lex.Label {
		item.Name = l.Src[l.Start : l.End-1]
		l.Next()
	}
	first := *l
	count, last := skipItem(l)
	item.Text = l.Since(first.Start)
	switch {
	case count == 1 && first.Tok == lex.MetaID:
		item.Form, item.Number = Ref, first.Num
	case count == 1 && first.Tok == lex.String:
		item.Form, item.Text = String, spell.Unquote(item.Text)
	case count == 1 && first.Tok == '{':
		item.Form = List
	case count == 1:
		item.readWord(&first)
	case count == 2 && first.Tok == '!' && l.Src[last] == '"':
		item.Form, item.Text = MDString, spell.Unquote(l.Since(last))
	case count == 2 && (first.Tok == '!' || first.Tok == lex.MetaName):
		item.Form = InPlace
	case first.Peek().Tok != '|':
		item.Form = Constant
	}
	return item
}

// skipItem consumes tokens and groups up to a comma or a closing bracket. It returns their number, and
// the start of the last.
func skipItem(l *lex.Lexer) (count, last int) {
	for ; ; count++ {
		switch l.Tok {
		case ',', ')', ']', '}', '>', lex.EOF:
			if count == 0 {
				l.Expected("a field")
			}
			return count, last
		}
		last = l.Start
		l.SkipItem()
	}
}

func (item *Item) readWord(l *lex.Lexer) {
	switch {
	case l.Tok == lex.Int:
		if n, err := strconv.ParseInt(item.Text, 10, 64); err == nil {
			item.Form, item.Number = Int, uint64(n)
		}
	case item.Text == "null":
		item.Form = Null
	case item.Text == "true":
		item.Form, item.Number = Bool, 1
	case item.Text == "false":
		item.Form = Bool
	}
}

// IsKeyword reports whether s can stand as a Keyword.
func IsKeyword(s string) bool {
	isForeign := func(r rune) bool { return r != ' ' && r != '|' && (r > 255 || !spell.IsNameByte[r]) }
	return s != "" && !strings.ContainsFunc(s, isForeign)
}

// IsWrittenInPlace reports whether LLVM gives the nodes of a kind no numbers.
func IsWrittenInPlace(kind string) bool { return kind == "DIExpression" || kind == "DIArgList" }

// HoldsAnyMetadata reports whether a field takes a node or a constant as well, so that a string there is an MDString.
func HoldsAnyMetadata(kind, field string) bool {
	return kind == "DITemplateValueParameter" && field == "value" || field == "extraData"
}

// Required returns the fields without which LLVM does not read a node of this kind.
func Required(kind string) []string { return required[kind] }

var required = map[string][]string{
	"DICompileUnit":              {"file"},
	"DICompositeType":            {"tag"},
	"DIDerivedType":              {"tag", "baseType"},
	"DIEnumerator":               {"name", "value"},
	"DIFile":                     {"filename", "directory"},
	"DIGlobalVariableExpression": {"var", "expr"},
	"DIImportedEntity":           {"tag", "scope"},
	"DILabel":                    {"scope", "name", "file", "line"},
	"DILexicalBlock":             {"scope"},
	"DILexicalBlockFile":         {"scope", "discriminator"},
	"DILocalVariable":            {"scope"},
	"DILocation":                 {"scope"},
	"DINamespace":                {"scope"},
	"DISubroutineType":           {"types"},
	"DITemplateTypeParameter":    {"type"},
	"DITemplateValueParameter":   {"value"},
	"GenericDINode":              {"tag"},
}
