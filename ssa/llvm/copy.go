package llvm

// A Copier copies blocks and instructions, within a function or into another of
// the same module. Where a copy uses a value that has been copied or mapped, it
// uses the counterpart. The copies have no names. One Copier copies a block once.
//
// Copied blocks are unreachable, and cost the analyses little, until the caller
// adds an edge to them. Then they come alive in one step.
type Copier struct {
	// Fold, if not nil, sees each copy once it is in place, terminators and phis
	// apart. It may return another value to stand for it, and the copy is then erased.
	// The copied phis have no entries yet, and the copied blocks no predecessors.
	Fold func(copy *Value) *Value
	// InlinedAt is the location of the call whose callee is being copied. It is
	// added to each location. Without it, a copy in another function has no debug info.
	// A call that has no location takes this one, as LLVM demands, and so does all
	// the code of a callee without debug info.
	InlinedAt MDNode
	// FreshScopes gives the copies alias scopes of their own, as a second copy of
	// a call's body or of a loop's iteration needs.
	FreshScopes bool
	// SkipRecords leaves out the debug records and their intrinsics. Locations stay.
	SkipRecords bool
	// SuccFor, if not nil, answers for [Block.SuccFor] where Body folds a branch of an original.
	// A caller that copies one huge switch many times can answer from a table.
	SuccFor func(b *Block, c *Value) *Block

	from, to *Func
	values   counterparts
	nodes    map[nodeInRole]nodeID
	queue    []*Block // originals, in the order of their copies
	last     *Block   // copy
	late     []*Value // originals whose copies wait for operands
	inside   func(*Block) bool

	// hasStandIns is set while a copy computes with poison in place of a late operand.
	// Fold might look through that copy and believe the poison, so it is not called.
	hasStandIns bool
}

// NewCopier returns a copier from one function to another, or to itself.
func NewCopier(from, to *Func) *Copier {
	require(from.mod == to.mod, "NewCopier: the functions are of different modules")
	c := &Copier{from: from, to: to, values: counterparts{sparse: map[*Value]*Value{}}}
	if from != to && from.NumValues() <= maxDense {
		c.values.dense = make([]*Value, from.NumValues())
	}
	return c
}

// source returns the function to copy from.
func (c *Copier) source() *Func {
	require(c.from != nil, "the Copier has no functions; get one from NewCopier")
	return c.from
}

// maxReserved is the most slots that a copied phi gets at first. Few edges of a wide join may be copied.
const maxReserved = 16

// maxDense is the most values for which a copier takes a table.
const maxDense = 2000

// counterparts maps the values of one function, labels too. A whole body is quickest with
// a table, but one for each loop of a function, or each path through a huge one, would be quadratic.
type counterparts struct {
	dense  []*Value // by ID
	sparse map[*Value]*Value
}

func (m counterparts) get(v *Value) *Value {
	if int(v.id) < len(m.dense) {
		return m.dense[v.id]
	}
	return m.sparse[v]
}

func (m counterparts) set(v, w *Value) {
	if int(v.id) < len(m.dense) {
		m.dense[v.id] = w
	} else {
		m.sparse[v] = w
	}
}

// Map makes the copies use w where the originals use v. Between two functions,
// each parameter that is used must be mapped.
func (c *Copier) Map(v, w *Value) {
	require(v.fn == c.source() && v.op.isLocal(), "Map: not a parameter or an instruction of the function to copy from")
	c.values.set(v, c.to.operand(w, v.typ))
}

// Value returns the counterpart of v, or nil if it has none.
func (c *Copier) Value(v *Value) *Value {
	switch {
	case v.fn == c.source() && c.values.get(v) != nil:
		return c.values.get(v)
	case v.op.isLocal():
		return nil
	case v.fn != c.from:
		return c.to.Const(v)
	}
	w := c.to.Const(v)
	if v.isNode() && c.FreshScopes && c.isScopeList(v.node()) {
		w = c.to.nodeArgument(c.freshScopes(v.node()))
	}
	c.values.set(v, w)
	return w
}

// Block returns the copy of b, or nil if it has none.
func (c *Copier) Block(b *Block) *Block {
	if label := c.Value(&b.label); label != nil {
		return label.block
	}
	return nil
}

// Instr inserts a copy of v, which is neither a phi nor a terminator, and returns
// its counterpart. That is nil for debug info that is left out.
func (c *Copier) Instr(b Builder, v *Value) *Value {
	isOrdinary := v.fn == c.source() && v.block != nil && v.op != Phi && !v.op.IsTerminator()
	require(isOrdinary, "Instr: not an ordinary instruction of the function to copy from")
	require(b.home().fn == c.to, "Instr: the place is in another function")
	for _, operand := range v.Operands() {
		if c.from != c.to && !v.op.IsDebug() {
			c.requireCounterpart(operand)
		}
	}
	block, at := b.position()
	return c.copyInstr(v, block, at)
}

// Blocks copies blocks, and puts the copies after the given block in the same
// order. An edge among them leads to the copy, and any other to its old target,
// whose phis get an entry. The phis of the copies have entries only for edges
// among the copies: the caller adds those for the edges that it adds.
func (c *Copier) Blocks(blocks []*Block, after *Block) []*Block {
	member := make(map[*Block]bool, len(blocks))
	for _, b := range blocks {
		isWhole := b.fn == c.source() && !b.removed && !member[b] && b.Terminator() != nil
		require(isWhole, "Blocks: a block is gone, unfinished, listed twice or of another function")
		require(c.Block(b) == nil, "Blocks: a block has been copied already; use a new Copier")
		member[b] = true
	}
	for _, b := range blocks {
		for _, succ := range b.Succs() {
			hasTarget := member[succ] || c.from == c.to
			require(hasTarget, "Blocks: an edge leaves the blocks, and its target is in another function")
		}
	}
	if c.from != c.to {
		c.requireCounterparts(blocks, member)
	}
	c.inside = func(b *Block) bool { return member[b] }
	return c.copyBlocks(blocks, after, false)
}

// requireCounterparts refuses blocks that use a value from outside which has not been mapped.
func (c *Copier) requireCounterparts(blocks []*Block, member map[*Block]bool) {
	for _, b := range blocks {
		for v := range b.Instrs() {
			for i, operand := range v.Operands() {
				isCopied := !v.op.IsDebug() && (v.op != Phi || member[v.slots[2*i+1].val.block])
				if isCopied && operand.op.isLocal() && !member[operand.block] {
					c.requireCounterpart(operand)
				}
			}
		}
	}
}

func (c *Copier) requireCounterpart(v *Value) {
	if c.Value(v) == nil {
		misusef("the copy needs a counterpart for %s; see Copier.Map", v)
	}
}

// Body copies the blocks that can run, and puts the copies after the given block. The
// first is the copy of the entry. A branch or a switch whose operand has become a
// constant is folded, and what only it led to is not copied.
func (c *Copier) Body(after *Block) []*Block {
	require(c.source() != c.to, "Body: a function cannot be copied into itself")
	require(c.Block(c.from.first) == nil, "Body: the body has been copied already; use a new Copier")
	for _, param := range c.from.params {
		if param.IsUsed() {
			c.requireCounterpart(param)
		}
	}
	c.inside = func(*Block) bool { return true }
	return c.copyBlocks([]*Block{c.from.first}, after, true)
}

func (c *Copier) copyBlocks(blocks []*Block, after *Block, prune bool) (copies []*Block) {
	defer c.to.holdEvents()()
	c.queue, c.late = nil, nil
	c.last = after
	for _, b := range blocks {
		c.enqueue(b)
	}
	// A search meets a block after those that dominate it, so most operands are ready.
	for i := 0; i < len(c.queue); i++ {
		b := c.queue[i]
		copies = append(copies, c.Block(b))
		for v := b.first; v != b.last; v = v.next {
			c.copyInstr(v, copies[i], nil)
		}
		c.copyTerminator(b, copies[i], prune)
	}
	for _, v := range c.late {
		c.complete(v)
	}
	c.inside, c.hasStandIns = nil, false
	for i, b := range c.queue {
		c.addEntries(b, copies[i])
	}
	for _, copy := range copies { // last, so that a follower of the graph sees whole blocks
		copy.addEdges()
	}
	return copies
}

func (c *Copier) enqueue(b *Block) {
	c.last = c.to.NewBlock(c.last)
	c.values.set(&b.label, &c.last.label)
	c.queue = append(c.queue, b)

	// A copy takes the place of an earlier counterpart, also for the uses that are met before it.
	for v := b.first; v != nil; v = v.next {
		c.values.set(v, nil)
	}
}

// clone copies v. An operand whose own copy is yet to come is poison for now.
func (c *Copier) clone(v *Value) (w *Value, complete bool) {
	complete = true
	w = c.to.cloneWith(v, func(operand *Value) *Value {
		if operand.op == Label && c.from == c.to && c.inside != nil && !c.inside(operand.block) {
			return operand // even if an earlier call has copied it
		}
		if known := c.Value(operand); known != nil {
			return known
		}
		switch {
		case operand.op.IsInstr() && c.inside != nil && c.inside(operand.block):
			complete = false
		case c.from == c.to:
			return operand
		case !v.op.IsDebug():
			misusef("the copy of '%s' needs a counterpart for %s; see Copier.Map", v.Text(), operand)
		}
		return c.to.Poison(operand.typ)
	})
	if !complete {
		c.late = append(c.late, v)
		c.hasStandIns = c.hasStandIns || !v.op.IsDebug()
	}
	c.translateMetadata(w)
	return w, complete
}

func (c *Copier) copyInstr(v *Value, block *Block, at *Value) *Value {
	if v.op.IsDebug() && (c.SkipRecords || c.dropsDebugInfo()) {
		return nil
	}
	var w *Value
	complete := false
	if v.op == Phi {
		w = c.to.bareCopy(v)
		c.to.reserveSlots(w, min(len(v.slots), maxReserved))
		c.translateMetadata(w)
	} else {
		w, complete = c.clone(v)
	}
	block.insert(w, at)
	c.to.announce(Inserted, w, nil)
	if complete && c.Fold != nil && !c.hasStandIns {
		if simpler := c.Fold(w); simpler != nil && simpler != w {
			simpler = c.to.operand(simpler, w.typ)
			w.Erase()
			w = simpler
		}
	}
	c.values.set(v, w)
	return w
}

func (c *Copier) copyTerminator(b, copy *Block, prune bool) {
	t, taken := b.last, (*Block)(nil)
	if prune && (t.op == Br || t.op == Switch) && t.operands == 1 {
		if cond := c.Value(t.Operand(0)); cond != nil && cond.op == ConstInt {
			taken = c.succFor(b, cond)
		}
	}
	reach := func(succ *Block) {
		if prune && c.Block(succ) == nil {
			c.enqueue(succ)
		}
	}
	var w *Value
	if taken == nil {
		for _, succ := range b.Succs() {
			reach(succ)
		}
		w, _ = c.clone(t)
	} else {
		reach(taken)
		w = copy.newBr(c.Block(taken))
		w.pos, w.location = t.pos, t.location
		c.translateMetadata(w)
	}
	copy.insert(w, nil)
	c.to.announce(Inserted, w, nil)
	c.values.set(t, w)
}

func (c *Copier) succFor(b *Block, cond *Value) *Block {
	if c.SuccFor != nil {
		return c.SuccFor(b, cond)
	}
	return b.SuccFor(cond)
}

// complete gives the copy of v the operands that were not ready.
func (c *Copier) complete(v *Value) {
	w := c.values.get(v)
	for i := range v.slots {
		if known := c.Value(v.slots[i].val); known != nil && known.op != Label && known != w.slots[i].val {
			w.slots[i].set(known)
		}
	}
}

// addEntries tells the phis of the edges that leave the copy of b.
func (c *Copier) addEntries(b, copy *Block) {
	for _, target := range copy.Succs() {
		original := target
		if i := int(target.id - c.Block(c.queue[0]).id); i >= 0 { // the copies have consecutive IDs
			original = c.queue[i]
		}
		for phi := original.first; phi != nil && phi.op == Phi; phi = phi.next {
			heir := phi
			if original != target {
				heir = c.values.get(phi)
			}
			incoming := phi.IncomingFor(b)
			if known := c.Value(incoming); known != nil || c.from != c.to {
				incoming = known
			}
			heir.AddIncoming(incoming, copy)
		}
	}
}

// addEdges tells the graph of the edges that leave a new block. It has them
// already if it was first built after the block got its terminator, as by a Fold.
func (b *Block) addEdges() {
	if g := b.fn.graph; g != nil && len(g.Succs(b.id)) == 0 {
		for _, succ := range b.Succs() {
			g.AddEdge(b.id, succ.id)
		}
	}
}
