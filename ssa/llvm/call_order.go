package llvm

import (
	"slices"
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/scc"
	"github.com/idom-go/idom/internal/algo/slice"
)

// In a cycle of calls, some function must go before one that it calls. A call is
// given up for that if its callee is larger than both the caller and this, in
// lines of source: an inliner has the least use for such a callee.
const smallCallee = 90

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
	cycles := new(scc.Finder).Leaders(len(symbols), func(b cfg.Block) []cfg.Block { return calls[b] })
	sizes := map[cfg.Block]int{}
	size := func(b cfg.Block) int {
		if _, known := sizes[b]; !known {
			sizes[b] = symbols[b].linesOfCode()
		}
		return sizes[b]
	}
	isForced := func(b cfg.Block) bool { return symbols[b].attrs.Has(AlwaysInline) }
	for caller := range cfg.Block(len(symbols)) {
		calls[caller] = slices.DeleteFunc(calls[caller], func(callee cfg.Block) bool {
			inCycle := callee != caller && cycles[callee] == cycles[caller]
			return inCycle && !isForced(callee) && size(callee) > max(smallCallee, size(caller))
		})
	}
	starts := make([]cfg.Block, len(funcs))
	for i, s := range funcs {
		starts[i] = index[s]
	}
	// What a function only mentions goes first too where it can, since a call of it may turn up.
	starts = postorder(starts, mentions)
	// A search that enters a cycle at some function finishes that one last, so it must not be alwaysinline.
	mustWait := func(b cfg.Block) bool {
		return isForced(b) && slices.ContainsFunc(calls[b], func(callee cfg.Block) bool { return cycles[callee] == cycles[b] })
	}
	starts = append(slices.DeleteFunc(slices.Clone(starts), mustWait), starts...)
	var order []*Symbol
	for _, b := range postorder(starts, calls) {
		if s := symbols[b]; s.kind == Function && !s.IsDeclaration() {
			order = append(order, s)
		}
	}
	return order
}

// postorder lists the vertices that can be reached from starts, each after its successors.
func postorder(starts []cfg.Block, succs [][]cfg.Block) (order []cfg.Block) {
	type visit struct {
		vertex cfg.Block
		rest   []cfg.Block
	}
	seen := make([]bool, len(succs))
	for path := []visit{{cfg.None, starts}}; ; {
		top := &path[len(path)-1]
		switch {
		case len(top.rest) > 0:
			next := top.rest[0]
			top.rest = top.rest[1:]
			if !seen[next] {
				seen[next], path = true, append(path, visit{next, succs[next]})
			}
		case top.vertex == cfg.None:
			return order
		default:
			order = append(order, slice.Pop(&path).vertex)
		}
	}
}
