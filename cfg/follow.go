package cfg

import "errors"

// An Edit is one step in the change of a graph. RedirectEdge and RemoveBlock
// take several steps; the other methods take one. Fields that a kind does not
// use are None.
type Edit struct {
	Kind     EditKind
	From, To Block // the edge concerned
	Block    Block // the block that came or went
}

// An EditKind says what an Edit did.
type EditKind uint8

const (
	EdgeAdded    EditKind = iota // From → To was added
	EdgeRemoved                  // one edge From → To was removed
	EdgeSplit                    // From → To became From → Block → To
	BlockAdded                   // Block was added, with no edges
	BlockRemoved                 // Block, which had no edges left, was removed
	BlockSplit                   // From was cut in two; To and Block are its second half
	BlocksMerged                 // To, which is also Block, was merged into From
	Rewritten                    // a batch made edits that were not reported: start afresh
)

// Follow arranges for f to be called after each step of every edit, until stop
// is called. This is how an analysis stays current. Followers run in the order
// of their arrival, so f may ask the analyses that were made before it. It must
// not edit the graph.
func (g *Graph) Follow(f func(Edit)) (stop func()) {
	if g.Batching() {
		panic(errors.New("cfg: cannot start an analysis inside a batch"))
	}
	return g.followers.Add(f)
}

// A batch reports this many edits, and one for every blocksPerBatchEdit blocks,
// before it prefers a rebuild. An update costs about as much as building the
// dominator tree for that many blocks.
const (
	minBatchEdits      = 8
	blocksPerBatchEdit = 8
)

// Batch calls edit, which may change the graph in any way but must not ask its
// analyses. They follow a short batch step by step, and rebuild once at the end
// of a long one. Batches may nest.
func (g *Graph) Batch(edit func()) {
	g.mustBeIdle()
	if g.batchDepth == 0 {
		g.batchQuota = minBatchEdits + len(g.blocks)/blocksPerBatchEdit
	}
	g.batchDepth++
	defer func() {
		g.batchDepth--
		if g.batchDepth == 0 && g.batchQuota < 0 {
			g.notify(Edit{Kind: Rewritten, From: None, To: None, Block: None})
		}
	}()
	edit()
}

// Batching reports whether a batch is open, so that analyses may be behind the
// graph. It is false while followers run.
func (g *Graph) Batching() bool { return g.batchDepth > 0 && !g.followers.Busy() }

func (g *Graph) notify(e Edit) {
	if g.batchDepth > 0 {
		g.batchQuota--
		if g.batchQuota < 0 {
			return
		}
	}
	g.followers.Notify(e)
}

var errBusy = errors.New("cfg: cannot edit the graph from a follower")

func (g *Graph) mustBeIdle() {
	if g.followers.Busy() {
		panic(errBusy)
	}
}
