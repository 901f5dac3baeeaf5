package cfg

import "slices"

// A block's successors and predecessors are plain slices, which edits keep in order.
// A switch or a shared exit makes one as long as the function, and a pass that
// edits each of its edges in turn must not go through it every time.

// A list of up to this many blocks is searched from its start, and a longer one
// in chunks of this size. A chunk is four cache lines.
const chunk = 64

// fingers remembers, for each block with a long list, where the last search of
// that list ended. A stale finger costs time and nothing else.
type fingers struct {
	at    map[Block]int
	steps int // chunks searched so far, by which the tests pin the cost

	// An edit must find the first of very many parallel edges, so it cannot start
	// at a finger. But a split or a redirection only overwrites one entry, so the
	// next search for the same block can resume there. Unlike a finger, this must
	// be right: any edit that moves entries or writes that block discards it.
	resume map[entry]int
}

// An entry stands for the block other in a list of owner's.
type entry struct{ owner, other Block }

// noteOverwrite records that the first place of other in owner's list, i, is about
// to be overwritten.
func (f *fingers) noteOverwrite(owner, other Block, i int, mirror []Block) {
	if i < chunk || len(mirror) <= chunk {
		return
	}
	if f.resume == nil {
		f.resume = map[entry]int{}
	}
	f.resume[entry{owner, other}] = i
}

// forgetOverwrites makes searches among parallel edges start at the beginning again.
func (g *Graph) forgetOverwrites() { g.succFingers.resume, g.predFingers.resume = nil, nil }

// find returns the first index of other in a long list of owner's, or -1.
// The mirror is the list in which other records the same edges.
func (f *fingers) find(owner Block, list []Block, other Block, mirror []Block) int {
	if len(mirror) > chunk { // it would cost too much to count the parallel edges
		start := f.resume[entry{owner, other}]
		i := slices.Index(list[start:], other)
		f.steps += 1 + i/chunk
		if i < 0 {
			return -1
		}
		return start + i
	}
	// The mirror says how many matches there are, so the search may start anywhere.
	missing, first := count(mirror, owner), len(list)
	if f.at == nil {
		f.at = map[Block]int{}
	}
	chunks := (len(list) + chunk - 1) / chunk
	c := min(f.at[owner]/chunk, chunks-1)
	for stride := 1; stride <= chunks; stride++ {
		f.steps++
		start := c * chunk
		stretch := list[start:min(start+chunk, len(list))]
		if i := slices.Index(stretch, other); i >= 0 {
			missing, first = missing-count(stretch[i:], other), min(first, start+i)
		}
		// In mid-edit the mirror may count an edge that the list has lost.
		if first < len(list) && (missing <= 0 || stride == chunks) {
			f.at[owner] = first
			return first
		}
		// The search swings to either side in turn, and wraps around the ends.
		if stride%2 == 1 {
			c += stride
		} else {
			c += chunks - stride
		}
		if c >= chunks {
			c -= chunks
		}
	}
	return -1
}

func count(list []Block, b Block) (n int) {
	for _, member := range list {
		if member == b {
			n++
		}
	}
	return n
}

// push appends b to a list.
func (g *Graph) push(list *[]Block, b Block) {
	if len(*list) == cap(*list) {
		g.enlarge(list)
	}
	*list = append(*list, b)
}

// enlarge moves a short list to twice the room in the graph's spare array, which
// is much cheaper than an allocation of its own. A long one is left to append.
func (g *Graph) enlarge(list *[]Block) {
	room := 2*len(*list) + 2
	if room > 2*chunk {
		return
	}
	if room > len(g.spare) {
		g.spare = make([]Block, 16*chunk)
	}
	*list, g.spare = append(g.spare[:0:room], *list...), g.spare[room:]
}

// removeAt closes the gap at i and keeps the order. A long list closes it from
// the nearer end. A short one keeps its start, and so its room to grow again.
func removeAt(list *[]Block, i int) {
	blocks := *list
	last := len(blocks) - 1
	if last >= chunk && i < last/2 {
		copy(blocks[1:], blocks[:i])
		*list = blocks[1:]
		return
	}
	if i < last {
		copy(blocks[i:], blocks[i+1:])
	}
	*list = blocks[:last]
}
