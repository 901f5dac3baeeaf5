package ssa

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A role says what a block has of one variable: a definition, a phi, or both. A
// block with a role is a holder of the variable.
type role uint8

const (
	defRole role = 1 << iota
	phiRole
)

// A roleTable is a sparse table of roles that can be read by block or by variable.
type roleTable struct {
	byBlock [][]holding   // sorted by variable
	byVar   [][]cfg.Block // in no order
	spare   []holding     // from which each block cuts its first list
}

type holding struct {
	v     Var
	index int32 // of the block in byVar[v]
	role  role
}

// reset removes every variable. The blocks keep their lists, empty.
func (t *roleTable) reset() {
	for _, holders := range t.byVar {
		for _, b := range holders {
			t.byBlock[b] = t.byBlock[b][:0]
		}
	}
	clear(t.byVar)
	t.byVar = t.byVar[:0]
}

// addVar adds a variable, with room for this many holders.
func (t *roleTable) addVar(holders int) Var {
	t.byVar = append(t.byVar, make([]cfg.Block, 0, holders))
	return Var(len(t.byVar) - 1)
}

func (t *roleTable) vars() int                 { return len(t.byVar) }
func (t *roleTable) holders(v Var) []cfg.Block { return t.byVar[v] }
func (t *roleTable) at(b cfg.Block) []holding  { return t.byBlock[b] }

// find returns where v is, or would be, in b's list.
func (t *roleTable) find(v Var, b cfg.Block) (i int, found bool) {
	list := t.byBlock[b]
	low, high := 0, len(list)
	if high == 0 || list[high-1].v < v { // as for every new variable
		return high, false
	}
	for low < high {
		if mid := (low + high) / 2; list[mid].v < v {
			low = mid + 1
		} else {
			high = mid
		}
	}
	return low, list[low].v == v
}

func (t *roleTable) of(v Var, b cfg.Block) role {
	if i, found := t.find(v, b); found {
		return t.byBlock[b][i].role
	}
	return 0
}

func (t *roleTable) has(v Var, b cfg.Block, r role) bool { return t.of(v, b)&r != 0 }

// appendBlocks appends the holders of v that have the role r.
func (t *roleTable) appendBlocks(dst []cfg.Block, v Var, r role) []cfg.Block {
	for _, b := range t.byVar[v] {
		if t.has(v, b, r) {
			dst = append(dst, b)
		}
	}
	return dst
}

// add gives b the role r beside any that it has, and returns what it had.
func (t *roleTable) add(v Var, b cfg.Block, r role) (old role) {
	i, found := t.find(v, b)
	if found {
		old = t.byBlock[b][i].role
		t.byBlock[b][i].role |= r
		return old
	}
	if t.byBlock[b] == nil {
		t.byBlock[b] = t.newList()
	}
	t.byBlock[b] = slices.Insert(t.byBlock[b], i, holding{v, int32(len(t.byVar[v])), r})
	t.byVar[v] = append(t.byVar[v], b)
	return 0
}

// listsAtOnce is how many first lists share an allocation.
const listsAtOnce = 256

// newList returns an empty list with room for one holding, which is all that most
// blocks need.
func (t *roleTable) newList() []holding {
	if len(t.spare) == 0 {
		t.spare = make([]holding, min(len(t.byBlock), listsAtOnce))
	}
	list := t.spare[:0:1]
	t.spare = t.spare[1:]
	return list
}

// remove takes the role r from b, which has it.
func (t *roleTable) remove(v Var, b cfg.Block, r role) {
	i, _ := t.find(v, b)
	h := &t.byBlock[b][i]
	h.role &^= r
	if h.role != 0 {
		return
	}
	// The variable's last holder fills the gap.
	if last := slice.Pop(&t.byVar[v]); last != b {
		j, _ := t.find(v, last)
		t.byVar[v][h.index], t.byBlock[last][j].index = last, h.index
	}
	t.byBlock[b] = slices.Delete(t.byBlock[b], i, i+1)
}
