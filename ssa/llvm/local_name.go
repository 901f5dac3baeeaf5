package llvm

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// localNames is the names that a function's values have or have had.
type localNames struct {
	taken    map[string]bool
	suffixes suffixes
}

// SetName names an instruction or a parameter. A name that is taken gets a number
// after it, and "" leaves the value to be numbered. It returns v.
func (v *Value) SetName(name string) *Value {
	hasResult := v.op == Param || v.op.IsInstr() && v.block != nil && v.typ != voidType
	require(hasResult, "SetName: not a parameter or an instruction with a result")
	v.setName(name)
	return v
}

// SetName names a block, as [Value.SetName] does. It returns b.
func (b *Block) SetName(name string) *Block {
	require(!b.AddressTaken(), "SetName: the address of the block is taken")
	b.label.setName(name)
	return b
}

// AddBlock adds an empty block at the end of f, and names it.
func (f *Func) AddBlock(name string) *Block { return f.NewBlock(nil).SetName(name) }

func (v *Value) setName(name string) {
	require(!strings.Contains(name, "\x00"), "a name cannot hold a zero byte")
	names := v.fn.names()
	v.fn.touch()
	delete(names.taken, spell.Unquote(v.name))
	v.name = ""
	if name != "" {
		name = names.suffixes.unique(name, func(name string) bool { return names.taken[name] })
		v.name, names.taken[name] = spell.Name(name), true
	}
}

func (f *Func) names() *localNames {
	if f.locals != nil {
		return f.locals
	}
	f.locals = &localNames{taken: map[string]bool{}}
	f.eachLocal(func(v *Value) { f.locals.taken[spell.Unquote(v.name)] = true })
	return f.locals
}

// eachLocal calls visit with each parameter, label and instruction, in the order of the text.
func (f *Func) eachLocal(visit func(*Value)) {
	for _, param := range f.params {
		visit(param)
	}
	for b := f.first; b != nil; b = b.next {
		visit(&b.label)
		for v := b.first; v != nil; v = v.next {
			visit(v)
		}
	}
}
