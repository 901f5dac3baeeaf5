package llvm

// MapNode makes the copies name counterpart where the originals name n.
func (im *Importer) MapNode(n, counterpart MDNode) {
	im.requireMade()
	require(!n.IsNil() && !counterpart.IsNil(), "MapNode: a node is nil")
	im.nodes[im.from.idOf(n)] = im.to.idOf(counterpart)
}

// Node returns the counterpart of n, and copies all the metadata that n leads to. Equal nodes
// become one, whichever modules they come from. A distinct node is copied once for each Importer.
// A compile unit is added to llvm.dbg.cu, with the module flag that makes LLVM read it.
func (im *Importer) Node(n MDNode) (MDNode, error) {
	im.requireMade()
	id := im.from.idOf(n)
	if err := im.run(func() { id = im.node(id) }); err != nil {
		return MDNode{}, err
	}
	return im.to.handle(id), nil
}

func (im *Importer) attachment(_ string, id nodeID) nodeID { return im.node(id) }

// node returns the counterpart of a node. A distinct one gets its fields in finishNodes, which
// breaks most cycles. A node that is not distinct can be found among its equals only once it has them.
func (im *Importer) node(id nodeID) nodeID {
	if id == 0 {
		return 0
	}
	id = im.from.unique(id)
	if known := im.nodes[id]; known != 0 {
		return known
	}
	get := func(id nodeID) *node { return im.read(im.from.unique(id)) }
	postorderNodes(id, get, im.entersNode, func(id nodeID, old *node) {
		id = im.from.unique(id)
		n := im.copyNode(old, im.reservedNode)
		if reserved := im.nodes[id]; reserved != 0 {
			im.to.nodes.replace(reserved, n)
		} else {
			im.nodes[id] = im.to.intern(n)
		}
	})
	return im.reservedNode(id)
}

func (im *Importer) read(id nodeID) *node {
	n := im.from.peekNode(id)
	if n.malformed {
		im.failf("the metadata %s is malformed or undefined", im.from.nodeString(id))
	}
	return n
}

func (im *Importer) entersNode(id nodeID) bool {
	id = im.from.unique(id)
	if _, isSeen := im.nodes[id]; isSeen {
		return false
	}
	im.nodes[id] = 0
	if !im.from.isDistinct(id) {
		return true
	}
	im.reservedNode(id)
	im.nodeQueue = append(im.nodeQueue, id)
	return false
}

// reservedNode returns the counterpart of a node that has been entered. If that has none yet, it gets
// one without fields.
func (im *Importer) reservedNode(id nodeID) nodeID {
	id = im.from.unique(id)
	if im.nodes[id] == 0 {
		im.nodes[id] = im.to.nodes.add(&node{kind: im.from.kindOf(id), distinct: true})
	}
	return im.nodes[id]
}

func (im *Importer) finishNodes() {
	for len(im.nodeQueue) > 0 {
		id := im.nodeQueue[0]
		im.nodeQueue = im.nodeQueue[1:]
		n := im.copyNode(im.read(id), im.node)
		im.to.nodes.replace(im.nodes[id], n)
		if n.kind == "DICompileUnit" {
			im.to.addUnit(im.nodes[id])
		}
	}
}

func (im *Importer) copyNode(old *node, counterpart func(nodeID) nodeID) *node {
	n := &node{kind: old.kind, distinct: old.distinct, isInput: true}
	if old.inlinedAt != 0 {
		n.inlinedAt = counterpart(old.inlinedAt)
	}
	n.fields = mapValues(old.fields, func(value any) any {
		switch x := value.(type) {
		case nodeID:
			return counterpart(x)
		case *Value:
			if old.isDebugInfo() {
				return im.described(x)
			}
			return im.constant(x)
		case Keyword:
			if mayHaveNames(string(x)) {
				im.failf("metadata holds %s, which is no constant", x)
			}
		}
		return value
	})
	return n
}
