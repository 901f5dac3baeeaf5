package toyir

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/ssa"
)

// A machine is the place where one form of a function keeps its values.
type machine struct {
	read  func(in *Instr, operand int) byte
	write func(in *Instr, x byte)
	take  func(a cfg.Arc)
}

// run returns what the function prints, and the blocks below known that it enters, until it has entered 200 of those.
func (f *Func) run(m machine, known int) (history []int) {
	input, entered := byte(1), 0
	for b := f.Graph.Entry(); entered < 200; {
		if int(b) < known {
			history = append(history, -1-int(b))
			entered++
		}
		edge := 0
		for _, in := range f.Code[b] {
			switch in.Op {
			case Const:
				m.write(in, in.Number)
			case Input:
				input = 13*input + 7
				m.write(in, input>>3)
			case Move:
				m.write(in, m.read(in, 0))
			case Sub:
				m.write(in, m.read(in, 0)-m.read(in, 1))
			case Print:
				history = append(history, int(m.read(in, 0)))
			case Branch:
				edge = int(m.read(in, 0)) % len(f.Graph.Succs(b))
			}
		}
		if len(f.Graph.Succs(b)) == 0 {
			break
		}
		m.take(cfg.Arc{From: b, Index: edge})
		b = f.Graph.Succs(b)[edge]
	}
	return history
}

// RunVariables runs the function as Random made it, and returns what it prints and the blocks that it enters.
func (f *Func) RunVariables() []int {
	vars := make([]byte, f.Vars)
	return f.run(machine{
		read:  func(in *Instr, i int) byte { return vars[in.reads[i]] },
		write: func(in *Instr, x byte) { vars[in.dest] = x },
		take:  func(cfg.Arc) {},
	}, f.Graph.Len())
}

// RunSSA runs the SSA form, and leaves the blocks from known on out of the history.
func (f *Func) RunSSA(known int) []int {
	values := map[*Instr]byte{}
	read := func(in *Instr, i int) byte {
		if arg := in.Args[i]; arg.Op != Const {
			return values[arg]
		}
		return in.Args[i].Number
	}
	return f.run(machine{read, func(in *Instr, x byte) { values[in] = x }, func(a cfg.Arc) {
		arrivals := map[*Instr]byte{}
		for _, in := range f.Code[f.Graph.Target(a)] {
			if in.Op == Phi {
				arrivals[in] = read(in, f.Graph.PredIndex(a))
			}
		}
		for phi, x := range arrivals {
			values[phi] = x
		}
	}}, known)
}

// RunPlan is RunSSA with the variables and copies of a plan, and without phis.
// Variables share a register wherever the plan's conflicts allow that.
func (f *Func) RunPlan(plan *ssa.Plan[*Instr], known int) []int {
	vars := registersFor(plan)
	return f.run(machine{
		read: func(in *Instr, i int) byte {
			if v := plan.Var(in.Args[i]); v != ssa.NoVar {
				return *vars[v]
			}
			return in.Args[i].Number
		},
		write: func(in *Instr, x byte) {
			if v := plan.Var(in); v != ssa.NoVar {
				*vars[v] = x
			}
		},
		take: func(a cfg.Arc) {
			for _, c := range plan.Copies(a) {
				if c.From == ssa.NoVar {
					*vars[c.To] = c.Value.Number
				} else {
					*vars[c.To] = *vars[c.From]
				}
			}
		},
	}, known)
}

// registersFor gives each variable the first register that none of its conflicts has.
func registersFor(plan *ssa.Plan[*Instr]) []*byte {
	conflicts := make([][]ssa.Var, plan.NumVars())
	for x, y := range plan.Conflicts() {
		conflicts[x], conflicts[y] = append(conflicts[x], y), append(conflicts[y], x)
	}
	registers, vars := make([]byte, plan.NumVars()), make([]*byte, plan.NumVars())
	for x := range vars {
		r := 0
		for slices.ContainsFunc(conflicts[x], func(y ssa.Var) bool { return vars[y] == &registers[r] }) {
			r++
		}
		vars[x] = &registers[r]
	}
	return vars
}
