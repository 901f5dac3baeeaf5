package ssa

import (
	"fmt"

	"github.com/idom-go/idom/dom"
)

// Verify checks that the blocks which the entry reaches are in SSA form, as [Code] demands: phis come first and have an
// input for each edge, no instruction is listed twice, and each dominates its uses. The other functions panic
// at the first faults, but may give a wrong answer after the last.
//
// An operand that no such block lists is an outside value, unless isOutside denies that. So Verify also finds
// a use of an instruction that has been deleted. isOutside may be nil.
func Verify[Value comparable](tree *dom.Tree, code Code[Value], isOutside func(Value) bool) error {
	n, err := tryToNumber(tree.Graph(), tree.Graph().ReversePostorder(), code)
	if err != nil {
		return err
	}
	for user := range n.instrs() {
		for index, v := range n.operandsOf(user) {
			problem, at := "", n.pointOfUse(operandOf{user, int32(index)})
			switch {
			case !n.blocks[at.Block].isListed:
			case v >= n.instrs():
				if isOutside != nil && !isOutside(n.values[v]) {
					problem = "is in no block that can run"
				}
			case !tree.Dominates(n.home[v], at.Block), n.home[v] == at.Block && n.pointOf(v).Index >= at.Index:
				problem = fmt.Sprintf("is made in block %d, and does not dominate this use", n.home[v])
			}
			if p := n.pointOf(user); problem != "" {
				return fmt.Errorf("ssa: operand %d of instruction %d of block %d %s", index, p.Index, p.Block, problem)
			}
		}
	}
	return nil
}
