package vector

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// hints is what a loop's ID says of vectors. A hint may overrule the costs, but never what is legal.
type hints struct {
	isDone, isForced, isForbidden bool
	lanes, parts                  int // or 0
}

const doneHint = "llvm.loop.isvectorized"

func hintsOf(latch *llvm.Value) (h hints) {
	onlyIfForced := false
	for _, field := range latch.Metadata(work.LoopHint).Fields() {
		switch name, n := readHint(field); name {
		case doneHint:
			h.isDone = n != 0
		case "llvm.loop.vectorize.enable":
			h.isForced, h.isForbidden = n != 0, n == 0
		case "llvm.loop.vectorize.width":
			h.lanes = n
		case "llvm.loop.interleave.count":
			h.parts = n
		case "llvm.loop.unroll.disable":
			h.parts = max(h.parts, 1)
		case "llvm.loop.disable_nonforced":
			onlyIfForced = true
		}
	}
	h.isForced = h.isForced || h.lanes > 1
	h.isForbidden = h.isForbidden || h.lanes == 1 || onlyIfForced && !h.isForced
	return h
}

func readHint(field llvm.MDField) (name string, n int) {
	hint, isNode := field.Value.(llvm.MDNode)
	if !isNode || hint.Kind() != "" || len(hint.Fields()) == 0 {
		return "", 0
	}
	fields := hint.Fields()
	name, _ = fields[0].Value.(string)
	if argument, ok := fields[len(fields)-1].Value.(*llvm.Value); ok {
		x, _ := argument.Uint64()
		n = int(min(x, maxLanes))
	}
	return name, n
}

// doneID returns a new ID that says what id does, but that its loop has been vectorised.
func doneID(m *llvm.Module, id llvm.MDNode) llvm.MDNode {
	done := m.DistinctNode("")
	fields := []llvm.MDField{{Value: done}}
	for i, field := range id.Fields() {
		name, _ := readHint(field)
		if i > 0 && name != doneHint && !strings.HasPrefix(name, "llvm.loop.vectorize.") && name != "llvm.loop.interleave.count" {
			fields = append(fields, field)
		}
	}
	done.SetFields(append(fields, llvm.MDField{Value: m.Tuple(doneHint, 1)})...)
	return done
}
