package dom

import (
	"math"
	"math/bits"

	"github.com/idom-go/idom/cfg"
)

// The tree's Euler tour is a doubly linked list with an opening and a closing
// token for each reachable block, labelled in increasing order. A subtree is
// the stretch between its root's two tokens:
//
//	  a
//	 / \        (a (b b) (c c) a)
//	b   c
//
// No depth is stored, so moving a subtree need not touch what is inside it.
type tour []link

type link struct {
	label      uint64
	prev, next token
}

// A token is an index into the tour.
type token uint32

const (
	noToken token = math.MaxUint32

	// The opening label of an unreachable block. With a closing label of zero,
	// the interval test fails whichever side the block is on.
	unreached = math.MaxUint64
	lastLabel = 1 << 63
)

func opening(b cfg.Block) token  { return token(b) << 1 }
func closing(b cfg.Block) token  { return token(b)<<1 | 1 }
func (k token) block() cfg.Block { return cfg.Block(k >> 1) }
func (k token) opens() bool      { return k&1 == 0 }

// An interval is the range of opening labels in a subtree.
type interval struct{ open, close uint64 }

func (i interval) holds(label uint64) bool { return i.open <= label && label < i.close }

func (o tour) position(b cfg.Block) uint64  { return o[opening(b)].label }
func (o tour) reachable(b cfg.Block) bool   { return o.position(b) != unreached }
func (o tour) subtree(b cfg.Block) interval { return interval{o.position(b), o[closing(b)].label} }

func (o tour) dominates(u, v cfg.Block) bool { return o.subtree(u).holds(o.position(v)) }

// firstChild and nextSibling return a closing token when there is none.
func (o tour) firstChild(b cfg.Block) token { return o[opening(b)].next }
func (o tour) nextSibling(k token) token    { return o[k|1].next }

func (o tour) join(a, b token) { o[a].next, o[b].prev = b, a }

// setRoot starts a tour that holds root alone.
func (o tour) setRoot(root cfg.Block) {
	o[opening(root)] = link{0, noToken, closing(root)}
	o[closing(root)] = link{lastLabel, opening(root), noToken}
}

// markUnreachable marks b unreachable, without unlinking it.
func (o tour) markUnreachable(b cfg.Block) {
	o[opening(b)].label, o[closing(b)].label = unreached, 0
}

// appendLeaf links b as the last child of parent. It has no labels yet.
func (o tour) appendLeaf(b, parent cfg.Block) {
	end := &o[closing(parent)]
	o[end.prev].next = opening(b)
	o[opening(b)] = link{prev: end.prev, next: closing(b)}
	o[closing(b)] = link{prev: opening(b), next: closing(parent)}
	end.prev = closing(b)
}

// cut unlinks the stretch from first to last.
func (o tour) cut(first, last token) { o.join(o[first].prev, o[last].next) }

// insert links and labels the single token k in front of anchor.
func (o tour) insert(k, anchor token) {
	o.join(o[anchor].prev, k)
	o.join(k, anchor)
	o.relabel(k, k, 1)
}

// moveBefore moves b's subtree in front of anchor, which is outside it, and
// returns the steps taken. The subtree swaps places with the stretch that it
// jumps over, so it is enough to relabel the shorter of the two.
func (o tour) moveBefore(b cfg.Block, anchor token) int {
	first, last := opening(b), closing(b)
	if o[last].next == anchor {
		return 0
	}
	jumpedFirst, jumpedLast := anchor, o[first].prev
	if o[anchor].label > o[last].label {
		jumpedFirst, jumpedLast = o[last].next, o[anchor].prev
	}
	length, moved, jumped := 1, first, jumpedFirst
	for moved != last && jumped != jumpedLast {
		length, moved, jumped = length+1, o[moved].next, o[jumped].next
	}
	o.cut(first, last)
	o.join(o[anchor].prev, first)
	o.join(last, anchor)
	if moved == last {
		o.relabel(first, last, length)
	} else {
		o.relabel(jumpedFirst, jumpedLast, length)
	}
	return length
}

// relabel spreads fresh labels over the count tokens from first to last.
//
// If there is no room between the neighbours, the window triples until its
// labels lie further apart than slack times its length. This is the rule of Dietz
// and Sleator's list labelling, which makes O(log n) writes a token, amortised.
func (o tour) relabel(first, last token, count int) {
	low, high := o[first].prev, o[last].next
	step := o.spacing(low, high, count)
	if step == 0 {
		for step <= uint64(count)*slack && (o[low].prev != noToken || o[high].next != noToken) {
			for range count {
				if o[low].prev != noToken {
					low, count = o[low].prev, count+1
				}
				if o[high].next != noToken {
					high, count = o[high].next, count+1
				}
			}
			step = o.spacing(low, high, count)
		}
	}
	label := o[low].label
	for k := o[low].next; k != high; k = o[k].next {
		label += step
		o[k].label = label
	}
}

// slack leaves room for several more moves into a window that has been spread.
const slack = 1 << 8

// spacing returns a distance at which count labels fit between low and high.
func (o tour) spacing(low, high token, count int) uint64 {
	return (o[high].label - o[low].label) >> bits.Len(uint(count))
}
