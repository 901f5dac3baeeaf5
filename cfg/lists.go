package cfg

import "slices"

// A block's successors and predecessors are plain slices, oldest edge first.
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
}

// find returns the first index of other in a long list of owner's, or -1.
// The mirror is the list in which other records the same edges.
func (f *fingers) find(owner Block, list []Block, other Block, mirror []Block) int {
	// The mirror tells whether the edge has parallel ones. If it has none, any
	// match is the first, so the search may start anywhere.
	if len(mirror) > chunk || count(mirror, owner) > 1 {
		i := slices.Index(list, other)
		f.steps += 1 + i/chunk
		return i
	}
	if f.at == nil {
		f.at = map[Block]int{}
	}
	chunks := (len(list) + chunk - 1) / chunk
	c := min(f.at[owner]/chunk, chunks-1)
	for stride := 1; stride <= chunks; stride++ {
		f.steps++
		start := c * chunk
		if i := slices.Index(list[start:min(start+chunk, len(list))], other); i >= 0 {
			f.at[owner] = start + i
			return start + i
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
