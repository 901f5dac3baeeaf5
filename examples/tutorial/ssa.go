package main

import (
	"fmt"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/ssa"
)

// constant returns a value that is in no block.
func constant(n int32) *Instr { return &Instr{Op: "const", Const: n, Name: fmt.Sprint(n)} }

// A renamer shows a Func to ssa.Build.
type renamer struct {
	*Func
	variables []string // an ssa.Var is an index into these
	versions  map[string]int
}

func (f *Func) toSSA(variables ...string) {
	ssa.Build(f.tree, len(variables), &renamer{f, variables, map[string]int{}})
}

func (r *renamer) number(variable string) ssa.Var {
	return ssa.Var(slices.Index(r.variables, variable))
}

func (r *renamer) AppendAccesses(dst []ssa.Access, b cfg.Block) []ssa.Access {
	for _, in := range r.index.Value(b).Code {
		for _, variable := range in.Reads {
			dst = append(dst, ssa.Access{Var: r.number(variable)})
		}
		if in.Dest != "" {
			dst = append(dst, ssa.Access{Var: r.number(in.Dest), Write: true})
		}
	}
	return dst
}

func (r *renamer) NewPhi(b cfg.Block, v ssa.Var) *Instr {
	phi := &Instr{Op: "phi", Dest: r.variables[v]}
	block := r.index.Value(b)
	block.Code = slices.Insert(block.Code, 0, phi)
	return phi
}

func (r *renamer) Rename(b cfg.Block, scope *ssa.Scope[*Instr]) {
	block := r.index.Value(b)
	for _, in := range block.Code {
		for _, variable := range in.Reads {
			in.Args = append(in.Args, scope.Get(r.number(variable)))
		}
		if in.Op == "move" {
			scope.Set(r.number(in.Dest), in.Args[0])
		} else if in.Dest != "" {
			r.versions[in.Dest]++
			in.Name = fmt.Sprint(in.Dest, r.versions[in.Dest])
			scope.Set(r.number(in.Dest), in)
		}
	}
	block.Code = slices.DeleteFunc(block.Code, func(in *Instr) bool { return in.Op == "move" })
}

func (f *Func) SetPhiInputs(_ cfg.Block, phi *Instr, inputs []*Instr) {
	phi.Args = slices.Clone(inputs)
}

func (r *renamer) Undefined(ssa.Var) *Instr { return constant(0) }

func (f *Func) AppendInstrs(dst []*Instr, b cfg.Block) []*Instr {
	return append(dst, f.index.Value(b).Code...)
}

func (f *Func) AppendOperands(dst []*Instr, in *Instr) []*Instr { return append(dst, in.Args...) }

func (f *Func) IsPhi(in *Instr) bool { return in.Op == "phi" }
