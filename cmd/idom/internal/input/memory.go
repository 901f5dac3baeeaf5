package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/memory"
)

// A memorySource shows a function's code with its Memory SSA.
type memorySource struct {
	llvmSource
	ssa   *memory.SSA
	names map[memory.State]string
}

// withMemory numbers the states in the order of the text.
func withMemory(s llvmSource) memorySource {
	m := memorySource{s, memory.Of(s.f), map[memory.State]string{{}: "m0"}}
	name := func(state memory.State) { m.names[state] = fmt.Sprint("m", len(m.names)) }
	for b := range s.f.Blocks() {
		if !m.isReachable(b) {
			continue
		}
		if m.ssa.HasPhi(b) {
			name(memory.State{Phi: b})
		}
		for v := range b.Instrs() {
			if memory.IsDef(v) {
				name(memory.State{Def: v})
			}
		}
	}
	return m
}

func (m memorySource) isReachable(b *llvm.Block) bool { return m.f.Dom().Reachable(b.ID()) }

// Code puts each note before its instruction, since a picture cuts long lines short.
func (m memorySource) Code(id cfg.Block) (lines []string) {
	b := m.f.Block(id)
	if !m.isReachable(b) {
		return m.llvmSource.Code(id)
	}
	if m.ssa.HasPhi(b) {
		lines = append(lines, m.phi(b)...)
	}
	for v := range b.Instrs() {
		if text := instrLines(v); text != nil {
			text[0] = m.note(v) + strings.TrimSpace(text[0])
			lines = append(lines, text...)
		}
	}
	return lines
}

// phi gives each input a line, so that none is cut off.
func (m memorySource) phi(b *llvm.Block) []string {
	var inputs []string
	for pred := range b.Preds() {
		if m.isReachable(pred) {
			inputs = append(inputs, fmt.Sprintf("%s from %s", m.names[m.ssa.AtEnd(pred)], pred))
		}
	}
	slices.Sort(inputs)
	text := fmt.Sprintf("[%s = phi %s]", m.names[memory.State{Phi: b}], strings.Join(inputs, ",\n"))
	return strings.Split(text, "\n")
}

func (m memorySource) note(v *llvm.Value) string {
	switch {
	case memory.IsDef(v):
		return fmt.Sprintf("[%s after %s] ", m.names[memory.State{Def: v}], m.names[m.ssa.Before(v)])
	case v.Op() == llvm.Load:
		return fmt.Sprintf("[reads %s] ", m.names[m.ssa.Writer(v)])
	}
	return ""
}
