package llvm

// A Variable is a variable of a front end's language, which any block may assign
// and read. [Func.ResolveVariables] turns it into SSA form; until then it is an alloca.
type Variable struct {
	memory *Value // the alloca
	name   string // as it was given; the alloca's may have a number after it
}

// NewVariable adds a variable of type t. It is undef until it is assigned.
// Its phis get its name, with a number after it.
func (f *Func) NewVariable(t *Type, name string) *Variable {
	requiref(t.Sized() || t.scalable, "NewVariable: no variable has the type %s", t)
	b := AtEnd(f.first)
	if f.first.first != nil {
		b = Before(f.first.first)
	}
	x := &Variable{b.Alloca(t).SetName(name), name}
	f.variables = append(f.variables, x)
	return x
}

// Type returns the type of the variable.
func (x *Variable) Type() *Type { return x.alloca().elem }

func (x *Variable) alloca() *Value {
	require(x != nil && x.memory != nil, "the Variable has no function; get one from Func.NewVariable")
	return x.memory
}

func (x *Variable) allocaIn(b Builder) *Value {
	require(x.alloca().block != nil, "the variable has been resolved, and can no longer be used")
	if x.memory.fn != b.home().fn {
		misusef("the variable %s belongs to another function, %s", x.memory, x.memory.fn.sym)
	}
	return x.memory
}

// Assign gives a variable a value from here on.
func (b Builder) Assign(x *Variable, v *Value) {
	if v = b.adopt(v); v.typ != x.Type() {
		misusef("the variable %s is %s, and cannot be assigned %s", x.memory, x.Type(), v.typ)
	}
	b.Store(v, x.allocaIn(b))
}

// Read returns the value that a variable has here. Once the variables are
// resolved, the true value has taken the place of the one that it returns.
func (b Builder) Read(x *Variable) *Value { return b.Load(x.Type(), x.allocaIn(b)) }

// Describe tells debuggers that x is the given variable of the source, such as one
// from [DebugInfo.Local]. The builder needs a location.
func (b Builder) Describe(x *Variable, local MDNode) { b.DbgDeclare(x.allocaIn(b), local) }

// ResolveVariables puts the variables into SSA form, once every block has its terminator;
// until then it does nothing. [Module.WriteTo], [Transform] and a pipeline do so too.
func (f *Func) ResolveVariables() {
	if len(f.variables) == 0 {
		return
	}
	for b := range f.Blocks() {
		if b.Terminator() == nil { // edges are yet to come, and phis with them
			return
		}
	}
	var allocas []*Value
	var names []string
	for _, x := range f.variables {
		if x.memory.block != nil && x.memory.IsPromotable() { // a pass may have got there first
			allocas, names = append(allocas, x.memory), append(names, x.name)
		}
	}
	f.variables = nil
	f.promote(nil, allocas, names)
}
