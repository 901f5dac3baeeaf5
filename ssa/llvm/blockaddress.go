package llvm

import (
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A blockAddress is a mention of a block from outside its function.
type blockAddress struct {
	function, label string // keys
	span                   // of the label
}

// markTaken notes that a blockaddress names b by its present label.
func (b *Block) markTaken() {
	if b.fn.takenBlocks == nil {
		b.fn.takenBlocks = map[string]*Block{}
	}
	b.takenAs = b.labelKey()
	b.fn.takenBlocks[b.takenAs] = b
}

func (b *Block) labelKey() string { return spell.Key(b.String()[1:]) }
