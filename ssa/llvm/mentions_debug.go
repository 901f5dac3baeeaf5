package llvm

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// Debug info describes a program, and must not change it. So it keeps no symbol
// alive, and when one is removed, debug info that named it says poison instead.

// isInDebugRecord reports whether text[at] is in the first operand of a debug record, or of a call of a debug
// intrinsic, that begins its line. To miss one is safe, so the look back is short.
func isInDebugRecord(text string, at int) (inside bool) {
	const longestLine = 1024
	from := max(0, at-longestLine)
	newline := strings.LastIndexByte(text[from:at], '\n')
	line := strings.TrimLeft(text[from+newline+1:at], " \t")
	head, fields, _ := strings.Cut(line, "(")
	kind, isRecord := strings.CutPrefix(head, "#dbg_")
	if !isRecord {
		kind, isRecord = strings.CutPrefix(strings.TrimPrefix(head, "tail "), "call void @llvm.dbg.")
	}
	isOperand := !strings.Contains(strings.Replace(fields, "!DIArgList", "", 1), "!")
	if newline < 0 || !isRecord || !isOperand || kind != "value" && kind != "declare" && kind != "assign" {
		return false
	}
	fault.Catch(func() {
		l := lex.At(text, at-len(line))
		for l.Tok != '(' && l.Tok != lex.EOF {
			l.Next()
		}
		l.SkipGroup(nil)
		inside = at < l.PrevEnd
	})
	return inside && !needsSymbolItself(line)
}

// needsSymbolItself reports whether text may have a constant in which poison cannot stand for a symbol.
func needsSymbolItself(text string) bool {
	return strings.Contains(text, "blockaddress") || strings.Contains(text, "no_cfi") || strings.Contains(text, "dso_local_equivalent")
}

// isDebugNode reports whether the text of a metadata node is debug info that can do without its symbols.
func isDebugNode(text string) bool { return strings.HasPrefix(text, "!DI") && !needsSymbolItself(text) }

// removedIn returns the place of each name of a removed symbol in text.
func (m *Module) removedIn(text string) (places []span) {
	for start, end := range lex.Globals(text) {
		if s := m.spelled(text[start:end]); s != nil && s.removed {
			places = append(places, span{start, end})
		}
	}
	return places
}

// forgetRemoved makes the debug records of f say poison for the symbols that have been removed.
func (f *Func) forgetRemoved() {
	for v := range f.Instrs() {
		if !v.op.IsDebug() {
			continue
		}
		for i, operand := range v.Operands() {
			if operand.op.IsConst() && f.mod.removedIn(operand.text) != nil {
				v.SetOperand(i, f.Poison(operand.typ))
			}
		}
	}
}

// debugNodePatches does the same for the metadata of the source.
func (m *Module) debugNodePatches() (patches []patch) {
	for _, node := range m.nodesWithSymbols {
		for _, name := range m.removedIn(m.src[node.start:node.end]) {
			patches = append(patches, patch{span: span{node.start + name.start, node.start + name.end}, text: []byte("poison")})
		}
	}
	return patches
}
