package llvm

import (
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/ssa/llvm/internal/callorder"
)

// linesOfCode returns the length of the source of a body without its debug records, which must not change the order.
func (s *Symbol) linesOfCode() int {
	if s.body == 0 {
		return 0
	}
	body := s.mod.src[s.body:s.end]
	return strings.Count(body, "\n") - strings.Count(body, "#dbg_") - strings.Count(body, "@llvm.dbg.")
}

// calleesFirst orders functions by a search of the call graph.
func (m *Module) calleesFirst(funcs []*Symbol) []*Symbol {
	symbols := m.Symbols()
	index := make(map[*Symbol]cfg.Block, len(symbols))
	for i, s := range symbols {
		index[s] = cfg.Block(i)
	}
	mentions, calls := make([][]cfg.Block, len(symbols)), make([][]cfg.Block, len(symbols))
	for i, s := range symbols {
		for _, other := range s.Needs() {
			mentions[i] = append(mentions[i], index[other])
		}
		for _, callee := range s.mentionList().callees {
			calls[i] = append(calls[i], index[callee])
		}
	}
	graph := callorder.Graph{
		Mentions: mentions,
		Calls:    calls,
		Lines:    func(b cfg.Block) int { return symbols[b].linesOfCode() },
		IsForced: func(b cfg.Block) bool { return symbols[b].attrs.Has(AlwaysInline) },
	}
	starts := make([]cfg.Block, len(funcs))
	for i, s := range funcs {
		starts[i] = index[s]
	}
	var order []*Symbol
	for _, b := range graph.CalleesFirst(starts) {
		if s := symbols[b]; s.kind == Function && !s.IsDeclaration() {
			order = append(order, s)
		}
	}
	return order
}
