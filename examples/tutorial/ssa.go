package main

import (
	"fmt"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/ssa"
)

// undefined is the value of a variable that nothing has assigned.
var undefined = &Instr{Op: "undef", Name: "undef"}

// A renamer shows a Func to ssa.Build.
type renamer struct {
	*Func
	variables []string // an ssa.Var is an index into these
	versions  map[string]int
}

func (f *Func) toSSA(variables []string) {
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
	phi := &Instr{Op: "phi", Dest: r.variables[v], Incoming: map[*Block]*Instr{}}
	block := r.index.Value(b)
	block.Code = slices.Insert(block.Code, 0, phi)
	return phi
}

func (r *renamer) Rename(b cfg.Block, scope *ssa.Scope[*Instr]) {
	for _, in := range r.index.Value(b).Code {
		for _, variable := range in.Reads {
			in.Args = append(in.Args, scope.Get(r.number(variable)))
		}
		if in.Dest != "" {
			r.versions[in.Dest]++
			in.Name = fmt.Sprint(in.Dest, r.versions[in.Dest])
			scope.Set(r.number(in.Dest), in)
		}
	}
}

func (r *renamer) SetPhiInputs(b cfg.Block, phi *Instr, inputs []*Instr) {
	for i, pred := range r.graph.Preds(b) {
		phi.Incoming[r.index.Value(pred)] = inputs[i]
	}
}

func (r *renamer) Undefined(ssa.Var) *Instr { return undefined }
