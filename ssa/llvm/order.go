package llvm

// The instructions of a block have increasing ranks, with gaps between them.
const rankGap = 1 << 24

// Precedes reports, in constant time, whether v comes before w in their block.
func (v *Value) Precedes(w *Value) bool {
	areNeighbours := v.op.IsInstr() && w.op.IsInstr() && v.block != nil && v.block == w.block
	require(areNeighbours, "Precedes: not two instructions of one block")
	return v.rank < w.rank
}

// rankAmongNeighbours gives v, which has just been linked in, its rank.
func (v *Value) rankAmongNeighbours() {
	switch {
	case v.prev == nil && v.next == nil:
		v.rank = 0
	case v.next == nil:
		v.rank = v.prev.rank + rankGap
	case v.prev == nil:
		v.rank = v.next.rank - rankGap
	case v.next.rank-v.prev.rank > 1:
		v.rank = v.prev.rank + (v.next.rank-v.prev.rank)/2
	default:
		v.spreadRanks()
	}
}

// spreadRanks makes room at v. As in Dietz and Sleator's list, it takes the first
// j successors whose ranks span more than j², which costs O(log n) amortised.
func (v *Value) spreadRanks() {
	base := v.prev.rank
	end, count := v, int64(1)
	for ; end != nil && (end == v || end.rank-base <= count*count); end = end.next {
		count++
	}
	step := int64(rankGap)
	if end != nil {
		step = (end.rank - base) / count
	}
	for w := v; w != end; w = w.next {
		base += step
		w.rank = base
	}
}
