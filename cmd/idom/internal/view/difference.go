package view

import (
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/cmd/idom/internal/names"
	"github.com/idom-go/idom/ssa/llvm"
)

// A line is a block's label or an instruction.
type line struct {
	Text   string    `json:"text"`
	Block  cfg.Block `json:"block"`
	Kind   string    `json:"kind,omitempty"`   // "label" or "phi"
	Change string    `json:"change,omitempty"` // "added", "removed", "changed" or "moved"
	Old    string    `json:"old,omitempty"`    // the text before it changed

	id int // of the instruction, or below zero for a label; the same in every stage
}

func linesOf(f *llvm.Func, source *input.Func) (lines []line) {
	for b := range f.Blocks() {
		lines = append(lines, line{Text: visible(source.BlockName(b.ID())) + ":", Block: b.ID(), Kind: "label", id: -1 - int(b.ID())})
		for v := range b.Instrs() {
			if v.Op().IsDebug() {
				continue
			}
			parts := strings.Split(names.Brief(v.Text()), "\n")
			for i := range parts {
				parts[i] = visible(strings.TrimSpace(parts[i]))
			}
			l := line{Text: strings.Join(parts, " "), Block: b.ID(), id: v.ID()}
			if v.Op() == llvm.Phi {
				l.Kind = "phi"
			}
			lines = append(lines, l)
		}
	}
	return lines
}

// difference marks what has become of each line. Instructions keep their identities and
// their names, so it is exact, where a comparison of texts would have to guess.
func difference(before, after []line, g *cfg.Graph) (lines []line) {
	was, survives := map[int]int{}, map[int]bool{}
	for i, l := range before {
		was[l.id] = i
	}
	for _, l := range after {
		survives[l.id] = true
	}
	// A line that is gone follows the last survivor before it. The entry's label is always one.
	for _, l := range after {
		i, existed := was[l.id]
		switch {
		case !existed:
			l.Change = "added"
		case before[i].Text != l.Text:
			l.Change, l.Old = "changed", before[i].Text
		case g.Heir(before[i].Block) != l.Block:
			l.Change = "moved"
		}
		lines = append(lines, l)
		for i++; existed && i < len(before) && !survives[before[i].id]; i++ {
			gone := before[i]
			gone.Change = "removed"
			lines = append(lines, gone)
		}
	}
	return lines
}
