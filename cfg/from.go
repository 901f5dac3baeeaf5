package cfg

import (
	"errors"
	"fmt"

	"github.com/idom-go/idom/internal/algo/slice"
)

// From builds a graph from blocks of any type. The first of blocks is the
// entry. Blocks are numbered in the order given, followed by any others that
// succs leads to, so listing the entry alone is enough.
func From[B comparable](blocks []B, succs func(B) []B) (*Graph, *Index[B]) {
	if len(blocks) == 0 {
		panic(errors.New("cfg: From needs at least the entry block"))
	}
	index := &Index[B]{numbers: make(map[B]Block, len(blocks))}
	number := func(value B) Block {
		b, known := index.numbers[value]
		if !known {
			b = Block(len(index.values))
			index.Bind(b, value)
		}
		return b
	}
	for _, value := range blocks {
		number(value)
	}
	var edges []Edge
	for b := 0; b < len(index.values); b++ {
		for _, succ := range succs(index.values[b]) {
			edges = append(edges, Edge{Block(b), number(succ)})
		}
	}
	return New(len(index.values), 0, edges...), index
}

// An Index translates between a caller's blocks and their numbers in a graph.
type Index[B comparable] struct {
	values  []B
	numbers map[B]Block
}

// Block returns the number of value, or None if it has none.
func (x *Index[B]) Block(value B) Block {
	if b, known := x.numbers[value]; known {
		return b
	}
	return None
}

// Value returns the caller's block with the number b. It returns the zero
// value for None, and for a block that an edit made and Bind has not named.
func (x *Index[B]) Value(b Block) (value B) {
	if uint(b) < uint(len(x.values)) {
		value = x.values[b]
	}
	return value
}

// Bind records that b, such as a block that an edit made, stands for value.
// It replaces any earlier pairing of either.
func (x *Index[B]) Bind(b Block, value B) {
	if b < 0 {
		panic(fmt.Errorf("cfg: cannot bind block %d", b))
	}
	if int(b) >= len(x.values) {
		x.values = slice.Extend(x.values, int(b)+1)
	} else if x.Block(x.values[b]) == b {
		delete(x.numbers, x.values[b])
	}
	if old := x.Block(value); old != None {
		var zero B
		x.values[old] = zero
	}
	x.values[b], x.numbers[value] = value, b
}
