package ssa_test

import (
	"fmt"
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/ssa"
)

// The toy IR has statements "x = op y z" on the variables a to z.
// Its SSA values are strings such as "x1".
type (
	toyBlock struct {
		name  string
		phis  [][]string
		code  [][]string
		succs []*toyBlock
	}
	toy struct {
		blocks   *cfg.Index[*toyBlock]
		versions [26]int
	}
)

func variable(name string) ssa.Var { return ssa.Var(name[0] - 'a') }

func (t *toy) fresh(v ssa.Var) string {
	t.versions[v]++
	return fmt.Sprintf("%c%d", 'a'+v, t.versions[v])
}

func (t *toy) AppendAccesses(dst []ssa.Access, b cfg.Block) []ssa.Access {
	for _, words := range t.blocks.Value(b).code {
		for _, operand := range words[3:] {
			dst = append(dst, ssa.Access{Var: variable(operand)})
		}
		dst = append(dst, ssa.Access{Var: variable(words[0]), Write: true})
	}
	return dst
}

func (t *toy) Rename(b cfg.Block, scope *ssa.Scope[string]) {
	for _, words := range t.blocks.Value(b).code {
		for i := 3; i < len(words); i++ {
			words[i] = scope.Get(variable(words[i]))
		}
		words[0] = t.fresh(variable(words[0]))
		scope.Set(variable(words[0]), words[0])
	}
}

func (t *toy) NewPhi(_ cfg.Block, v ssa.Var) string { return t.fresh(v) }
func (t *toy) Undefined(ssa.Var) string             { return "undef" }

func (t *toy) SetPhiInputs(b cfg.Block, phi string, inputs []string) {
	block := t.blocks.Value(b)
	block.phis = append(block.phis, append([]string{phi, "=", "phi"}, inputs...))
}

func newBlock(name string, statements ...string) *toyBlock {
	b := &toyBlock{name: name}
	for _, s := range statements {
		b.code = append(b.code, strings.Fields(s))
	}
	return b
}

func Example() {
	entry := newBlock("entry", "s = zero", "n = read")
	loop := newBlock("loop", "t = square n", "s = add s t", "n = decrement n")
	exit := newBlock("exit", "r = print s")
	entry.succs = []*toyBlock{loop, exit}
	loop.succs = []*toyBlock{loop, exit}

	blocks := []*toyBlock{entry, loop, exit}
	g, index := cfg.From(blocks, func(b *toyBlock) []*toyBlock { return b.succs })
	ssa.Build(dom.New(g), 26, &toy{blocks: index})

	for _, b := range blocks {
		fmt.Println(b.name + ":")
		for _, words := range append(b.phis, b.code...) {
			fmt.Println("  " + strings.Join(words, " "))
		}
	}
	// Output:
	// entry:
	//   s3 = zero
	//   n2 = read
	// loop:
	//   n1 = phi n2 n3
	//   s1 = phi s3 s4
	//   t1 = square n1
	//   s4 = add s1 t1
	//   n3 = decrement n1
	// exit:
	//   s2 = phi s3 s4
	//   r1 = print s2
}
