package llvm

import (
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
)

// A nodeIndex maps the number of a metadata node to the position of its body.
type nodeIndex struct {
	dense  []int32
	sparse map[uint64]int32 // numbers far beyond the count of nodes
	count  uint64
	limit  uint64 // above every number
}

// find returns the position of node id, or 0.
func (x *nodeIndex) find(id uint64) int {
	if id < uint64(len(x.dense)) && x.dense[id] != 0 {
		return int(x.dense[id])
	}
	return int(x.sparse[id])
}

func (x *nodeIndex) add(id uint64, pos int) {
	x.count, x.limit = x.count+1, max(x.limit, id+1)
	if id > 4*x.count+1024 {
		if x.sparse == nil {
			x.sparse = map[uint64]int32{}
		}
		x.sparse[id] = int32(pos)
		return
	}
	if have := uint64(len(x.dense)); id >= have {
		x.dense = append(x.dense, make([]int32, 2*id+1-have)...)
	}
	x.dense[id] = int32(pos)
}

// newNodes holds the metadata nodes that a module has gained. Functions make them
// on several goroutines, so their numbers are a matter of chance. Those are only
// stand-ins, which the writer replaces in the order in which it meets them.
type newNodes struct {
	mu     sync.Mutex
	base   uint64 // the first stand-in
	marker string // what all stand-ins begin with, and the source does not contain
	nodes  []*newNode
	byText map[string]string // the stand-ins of those that are not distinct
	any    atomic.Bool
}

type newNode struct {
	text     string
	distinct bool
}

// standInDigits is the number of digits that follow the marker.
const standInDigits = 9

// add returns the stand-in for a node.
func (n *newNodes) add(m *Module, text string, distinct bool) string {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.marker == "" {
		prefix := uint64(7_700_000_000)
		for strings.Contains(m.src, strconv.FormatUint(prefix, 10)) {
			prefix++
		}
		n.base, n.marker, n.byText = prefix*1e9, "!"+strconv.FormatUint(prefix, 10), map[string]string{}
		n.any.Store(true)
	}
	if ref, ok := n.byText[text]; ok && !distinct {
		return ref
	}
	ref := "!" + strconv.FormatUint(n.base+uint64(len(n.nodes)), 10)
	n.nodes = append(n.nodes, &newNode{text, distinct})
	if !distinct {
		n.byText[text] = ref
	}
	return ref
}

// find returns the node that a number stands in for, or nil.
func (n *newNodes) find(id uint64) *newNode {
	n.mu.Lock()
	defer n.mu.Unlock()
	if id < n.base || id-n.base >= uint64(len(n.nodes)) {
		return nil
	}
	return n.nodes[id-n.base]
}

func (n *newNodes) replace(id uint64, text string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.nodes[id-n.base] = &newNode{text, true}
}

func (n *newNodes) all() []*newNode {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.Clone(n.nodes)
}
