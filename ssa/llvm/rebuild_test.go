package llvm_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

// A rebuilder makes a module anew from decoded values. It never looks at a spelling.
type rebuilder struct {
	to      *llvm.Module
	types   map[*llvm.Type]*llvm.Type
	symbols map[*llvm.Symbol]*llvm.Symbol
	nodes   map[llvm.MDNode]llvm.MDNode
	blocks  map[*llvm.Block]*llvm.Block
	values  map[*llvm.Value]*llvm.Value
}

func rebuild(t *testing.T, name string, src []byte) []byte {
	from := parse(t, name, src)
	r := rebuilder{
		llvm.NewModule(name), map[*llvm.Type]*llvm.Type{}, map[*llvm.Symbol]*llvm.Symbol{},
		map[llvm.MDNode]llvm.MDNode{}, map[*llvm.Block]*llvm.Block{}, map[*llvm.Value]*llvm.Value{},
	}
	r.to.SetTriple(from.Triple())
	if err := r.to.SetLayout(from.Layout().String()); err != nil {
		t.Fatal(err)
	}
	for _, s := range from.Symbols() {
		r.declare(s)
	}
	for _, s := range from.Symbols() {
		r.define(s)
	}
	for _, name := range from.MetadataNames() {
		r.to.AddNamedMetadata(name, each(from.NamedMetadata(name), r.node)...)
	}
	return written(t, r.to)
}

func each[T, U any](items []T, convert func(T) U) (converted []U) {
	for _, item := range items {
		converted = append(converted, convert(item))
	}
	return converted
}

func (r *rebuilder) typ(t *llvm.Type) *llvm.Type {
	if r.types[t] != nil {
		return r.types[t]
	}
	made := t // a scalar serves every module
	switch n := int(t.Len()); t.Kind() {
	case llvm.PointerKind:
		made = r.to.PointerType(llvm.IntType(8), t.AddrSpace())
	case llvm.ArrayKind:
		made = r.to.ArrayType(r.typ(t.Elem(0)), n)
	case llvm.VectorKind:
		made = choose(t.Scalable(), r.to.ScalableVectorType, r.to.VectorType)(r.typ(t.Elem(0)), n)
	case llvm.FuncKind:
		made = choose(t.Variadic(), r.to.VariadicFuncType, r.to.FuncType)(r.typ(t.Result()), each(t.Fields(), r.typ)...)
	case llvm.StructKind:
		made = choose(t.Packed(), r.to.PackedStructType, r.to.StructType)(each(t.Fields(), r.typ)...)
		if body := made; t.Name() != "" {
			made = r.to.NewStruct(t.Name())
			if !t.Opaque() {
				made.SetBody(body)
			}
		}
	case llvm.TargetKind:
		if name, types, ints := t.Target(); name != "" {
			made = r.to.TargetType(name, each(types, r.typ), ints...)
		}
	}
	r.types[t] = made
	return made
}

func choose[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func (r *rebuilder) attrs(list llvm.AttrList) llvm.AttrList {
	return each(list, func(a llvm.Attribute) llvm.Attribute {
		if a.Type != nil {
			return llvm.TypeAttr(a.Name, r.typ(a.Type))
		}
		return llvm.Attribute{Name: a.Name, Value: a.Value, IsString: a.IsString}
	})
}

// declare makes what others may refer to: the symbol, and the blocks of a function.
func (r *rebuilder) declare(s *llvm.Symbol) {
	var made *llvm.Symbol
	switch t := r.typ(s.Type()); {
	case s.Kind() == llvm.GlobalVar:
		made = r.to.NewGlobal(s.Name(), t, nil)
	case s.Kind() == llvm.Alias:
		made = r.to.NewAlias(s.Name(), t, r.typ(s.Initializer().Type()).Poison())
	case s.Kind() == llvm.IFunc:
		made = r.to.NewIFunc(s.Name(), t, r.symbols[s.Initializer().Symbol()])
	case s.IsDeclaration():
		made = r.to.Declare(s.Name(), t)
	default:
		made = r.outline(s.Func(), r.to.NewFunc(s.Name(), t))
	}
	if comdat := s.Comdat(); comdat != "" {
		r.to.SetComdat(comdat, s.Module().Comdat(comdat))
	}
	made.SetProperties(s.Properties())
	r.symbols[s] = made
}

func (r *rebuilder) outline(from, to *llvm.Func) *llvm.Symbol {
	to.Entry().SetName("")
	for b := range from.Blocks() {
		r.blocks[b] = to.Entry()
		if b != from.Entry() {
			r.blocks[b] = to.NewBlock(nil)
		}
		r.blocks[b].SetName(unlessNumber(b.Name()))
	}
	for i, param := range from.Params() {
		r.values[param] = to.Params()[i].SetName(unlessNumber(param.Name()))
	}
	return to.Symbol()
}

func unlessNumber(name string) string {
	_, err := strconv.Atoi(name)
	return choose(err == nil, "", name)
}

func (r *rebuilder) define(s *llvm.Symbol) {
	made := r.symbols[s]
	if init := s.Initializer(); init != nil {
		made.SetInitializer(r.value(init))
	}
	for kind, node := range s.Attachments() {
		made.AddMetadata(kind, r.node(node))
	}
	if attrs := s.FuncAttrs(); len(attrs) > 0 {
		made.SetFuncAttrs(r.attrs(attrs))
	}
	if s.Kind() != llvm.Function {
		return
	}
	made.SetPersonality(r.value(s.Personality()))
	made.SetResultAttrs(r.attrs(s.ResultAttrs()))
	for i := range s.Type().Fields() {
		made.SetParamAttrs(i, r.attrs(s.ParamAttrs(i)))
	}
	if f := s.Func(); f != nil {
		r.body(f)
	}
}

func (r *rebuilder) node(n llvm.MDNode) llvm.MDNode {
	if made, known := r.nodes[n]; known || n.IsNil() {
		return made
	}
	if n.IsDistinct() {
		r.nodes[n] = r.to.DistinctNode(n.Kind())
	}
	fields := each(n.Fields(), func(f llvm.MDField) llvm.MDField {
		switch x := f.Value.(type) {
		case llvm.MDNode:
			f.Value = r.node(x)
		case *llvm.Value:
			f.Value = r.value(x)
		}
		return f
	})
	if n.IsDistinct() {
		r.nodes[n].SetFields(fields...)
	} else {
		r.nodes[n] = r.to.Node(n.Kind(), fields...)
	}
	return r.nodes[n]
}

// value returns poison for an instruction that is yet to be made.
func (r *rebuilder) value(v *llvm.Value) *llvm.Value {
	if v == nil || r.values[v] != nil {
		return r.values[v]
	}
	switch t := r.typ(v.Type()); v.Op() {
	case llvm.ConstInt:
		return t.BigInt(v.BigInt())
	case llvm.Null, llvm.Zero:
		return t.Zero()
	case llvm.Undef:
		return t.Undef()
	case llvm.Global:
		return r.symbols[v.Symbol()].Addr()
	case llvm.InlineAsm:
		code, constraints, keywords := v.Asm()
		return r.to.Asm(code, constraints, keywords...)
	case llvm.Metadata:
		if text, ok := v.MetadataArg().(string); ok {
			return r.to.MDString(text)
		}
		return r.node(v.MetadataArg().(llvm.MDNode)).Value()
	case llvm.OtherConst:
		return r.constant(v, t)
	default:
		return t.Poison()
	}
}

func (r *rebuilder) constant(v *llvm.Value, t *llvm.Type) *llvm.Value {
	if bits := v.FloatBits(); bits != nil {
		return t.FloatFromBits(bits)
	}
	if data, ok := v.Bytes(); ok {
		return r.to.Bytes(data)
	}
	if _, b := v.BlockAddress(); b != nil {
		return r.blocks[b].Addr()
	}
	switch e := v.Expr(); {
	case t.Kind() == llvm.TokenKind:
		return t.Zero()
	case e == nil && t.Scalable():
		return t.Splat(r.value(v.Elem(0)))
	case e == nil:
		elems := make([]*llvm.Value, t.Len())
		for i := range elems {
			elems[i] = r.value(v.Elem(i))
		}
		return t.Aggregate(elems...)
	case e.Op() == llvm.GetElementPtr:
		x := r.operands(e)
		return r.to.ConstGEP(e.Flags()&^llvm.UnknownFlag, r.typ(e.ElemType()), x[0], x[1:]...)
	case e.Op().IsCast():
		return r.to.ConstCast(e.Op(), r.value(e.Operand(0)), t)
	default:
		return r.to.ConstBinary(e.Op(), r.value(e.Operand(0)), r.value(e.Operand(1)))
	}
}

func (r *rebuilder) operands(v *llvm.Value) (x []*llvm.Value) {
	for _, operand := range v.Operands() {
		x = append(x, r.value(operand))
	}
	return x
}

func (r *rebuilder) block(b *llvm.Block) *llvm.Block { return r.blocks[b] }

func (r *rebuilder) body(f *llvm.Func) {
	for v := range f.Instrs() {
		made := choose(v.Op().IsTerminator(), r.terminator, r.instr)(llvm.AtEnd(r.blocks[v.Block()]), v, r.operands(v))
		made.AddFlags(v.Flags())
		if v.Align() != 0 {
			made.SetAlign(v.Align())
		}
		if name := unlessNumber(v.Name()); name != "" {
			made.SetName(name)
		}
		for kind, node := range v.Attachments() {
			made.SetMetadata(kind, r.node(node))
		}
		r.values[v] = made
	}
	for v := range f.Instrs() {
		for i, operand := range v.Operands() {
			if operand.Op().IsInstr() {
				r.values[v].SetOperand(i, r.values[operand])
			}
		}
	}
}

func (r *rebuilder) callSite(v *llvm.Value) llvm.CallSite {
	c := v.CallSite()
	c.Callee, c.Type, c.Args = r.value(c.Callee), r.typ(c.Type), each(c.Args, r.value)
	c.FuncAttrs, c.ResultAttrs, c.ParamAttrs = r.attrs(c.FuncAttrs), r.attrs(c.ResultAttrs), each(c.ParamAttrs, r.attrs)
	c.Bundles = each(c.Bundles, func(b llvm.Bundle) llvm.Bundle { return llvm.Bundle{Tag: b.Tag, Operands: each(b.Operands, r.value)} })
	return c
}

func (r *rebuilder) terminator(b llvm.Builder, v *llvm.Value, x []*llvm.Value) *llvm.Value {
	var succs []*llvm.Block
	for _, succ := range v.Block().Succs() {
		succs = append(succs, r.blocks[succ])
	}
	switch first, unwind := append(x, nil)[0], r.blocks[v.UnwindDest()]; v.Op() {
	case llvm.Ret:
		return b.Ret(first)
	case llvm.Br:
		if first == nil {
			return b.Br(succs[0])
		}
		return b.CondBr(first, succs[0], succs[1])
	case llvm.Switch:
		made := b.Switch(first, succs[0])
		for i := range v.NumCases() {
			key, target := v.Case(i)
			made.AddCase(r.value(key), r.blocks[target])
		}
		return made
	case llvm.IndirectBr:
		return b.IndirectBr(first, succs...)
	case llvm.Invoke:
		return b.Invoke(r.callSite(v), succs[0], unwind)
	case llvm.CallBr:
		return b.CallBr(r.callSite(v), succs[0], succs[1:]...)
	case llvm.Resume:
		return b.Resume(first)
	case llvm.CatchSwitch:
		return b.CatchSwitch(first, each(v.Handlers(), r.block), unwind)
	case llvm.CatchRet:
		return b.CatchRet(first, succs[0])
	case llvm.CleanupRet:
		return b.CleanupRet(first, unwind)
	default:
		return b.Unreachable()
	}
}

func (r *rebuilder) instr(b llvm.Builder, v *llvm.Value, x []*llvm.Value) *llvm.Value {
	t := r.typ(v.Type())
	switch op := v.Op(); op {
	case llvm.FNeg:
		return b.FNeg(x[0])
	case llvm.ICmp:
		return b.ICmp(v.Predicate(), x[0], x[1])
	case llvm.FCmp:
		return b.FCmp(v.Predicate(), x[0], x[1])
	case llvm.Select:
		return b.Select(x[0], x[1], x[2])
	case llvm.Freeze:
		return b.Freeze(x[0])
	case llvm.ExtractElement:
		return b.ExtractElement(x[0], x[1])
	case llvm.InsertElement:
		return b.InsertElement(x[0], x[1], x[2])
	case llvm.ShuffleVector:
		return b.ShuffleVector(x[0], x[1], x[2])
	case llvm.GetElementPtr:
		return b.GEP(r.typ(v.ElemType()), x[0], x[1:]...)
	case llvm.ExtractValue:
		return b.ExtractValue(x[0], v.Indices()...)
	case llvm.InsertValue:
		return b.InsertValue(x[0], x[1], v.Indices()...)
	case llvm.Phi:
		phi := b.Phi(t)
		for i := range x {
			_, pred := v.Incoming(i)
			phi.AddIncoming(x[i], r.blocks[pred])
		}
		return phi
	case llvm.Call:
		return b.CallWith(r.callSite(v))
	case llvm.VAArg:
		return b.VAArg(x[0], t)
	case llvm.LandingPad:
		cleanup, clauses := v.Clauses()
		for i := range clauses {
			clauses[i].Value = x[i]
		}
		return b.LandingPad(t, cleanup, clauses...)
	case llvm.CatchPad:
		return b.CatchPad(x[0], x[1:]...)
	case llvm.CleanupPad:
		return b.CleanupPad(x[0], x[1:]...)
	default:
		if op.IsBinary() {
			return b.Binary(op, x[0], x[1])
		}
		if op.IsCast() {
			return b.Cast(op, x[0], t)
		}
		return r.access(b, v, t, x)
	}
}

func (r *rebuilder) access(b llvm.Builder, v *llvm.Value, t *llvm.Type, x []*llvm.Value) *llvm.Value {
	switch op, a := v.Op(), v.Atomicity(); {
	case op == llvm.Alloca:
		return b.AllocaIn(t.AddrSpace(), r.typ(v.ElemType()), append(x, nil)[0])
	case op == llvm.Load && a.Ordering == "":
		return b.Load(t, x[0])
	case op == llvm.Load:
		return b.AtomicLoad(t, x[0], a)
	case op == llvm.Store && a.Ordering == "":
		return b.Store(x[0], x[1])
	case op == llvm.Store:
		return b.AtomicStore(x[0], x[1], a)
	case op == llvm.Fence:
		return b.Fence(a)
	case op == llvm.CmpXchg:
		return b.CmpXchg(x[0], x[1], x[2], a)
	default:
		return b.AtomicRMW(v.AtomicOp(), x[0], x[1], a)
	}
}

// notRebuilt matches the name of the source file and the hint inrange, which the API leaves out.
var notRebuilt = regexp.MustCompile(`(?m)^source_filename = .*\n|inrange\([^)]*\) `)

// nameEverything names what cannot be made without a name.
func nameEverything(t *testing.T, name string, src []byte) []byte {
	m := parse(t, name, src)
	for _, typ := range m.NamedTypes() {
		if unlessNumber(typ.Name()) == "" {
			typ.SetName("type." + typ.Name())
		}
	}
	for _, s := range m.Symbols() {
		if unlessNumber(s.Name()) == "" {
			s.SetName("symbol." + s.Name())
		}
	}
	return written(t, m)
}

func TestRebuildEveryInstruction(t *testing.T) {
	for _, name := range []string{"instructions.ll", "exceptions.ll", "symbols.ll"} {
		src := nameEverything(t, name, readFile(t, filepath.Join("testdata", name)))
		// Taking the address of a block names it, so the one without a name is left out.
		src = bytes.Replace(src, []byte("blockaddress(@jumps, %2)"), []byte("null"), 1)
		sameModule(t, src, rebuild(t, name, src))
	}
}

func TestRebuiltCorpusRuns(t *testing.T) {
	names := []string{"scanner", "lexer", "stb"}
	if *allFiles {
		names = append(names, "json", "duk", "duk-O2")
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			if name != "scanner" {
				testenv.Long(t)
			}
			t.Parallel()
			src := nameEverything(t, name, readFile(t, filepath.Join(testenv.Corpus(t), name+".ll")))
			rebuilt := rebuild(t, name, src)
			sameModule(t, notRebuilt.ReplaceAll(src, nil), rebuilt)
			if got, want := runProgram(t, rebuilt), runProgram(t, src); len(want) < 50 || !bytes.Equal(got, want) {
				t.Errorf("it printed\n%.1000s\nwant\n%.1000s", got, want)
			}
		})
	}
}

// runProgram returns what a program of the corpus prints when it is given some C to read.
func runProgram(t *testing.T, module []byte) []byte {
	program, input := filepath.Join(t.TempDir(), "program"), filepath.Join(t.TempDir(), "input.c")
	text := bytes.ReplaceAll(readFile(t, "../../bench/corpus/src/stb.c"), []byte(".0f"), []byte(".0")) // the scanner knows no suffixes
	if err := os.WriteFile(input, text, 0o666); err != nil {
		t.Fatal(err)
	}
	run := func(stdin []byte, name string, args ...string) []byte {
		cmd := exec.Command(name, args...)
		cmd.Stdin = bytes.NewReader(stdin)
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%.1000s", name, err, out)
		}
		return out
	}
	run(module, testenv.Tool(t, "clang++-22"), "-w", "-x", "ir", "-", "-o", program, "-lm")
	return run(text, program, input)
}
