package llvm_test

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

const countingLoop = `define i32 @f(i32 %n) {
entry:
  br label %head
tail:
  %next = add i32 %twice, 1
  %same = add i32 %next, 0
  %more = icmp ult i32 %same, %n
  br i1 %more, label %head, label %exit
head:
  %i = phi i32 [ 0, %entry ], [ %same, %tail ]
  %twice = shl i32 %i, 1
  br label %tail
exit:
  %r = phi i32 [ %same, %tail ]
  ret i32 %r
}`

func TestCopyBlocksWithinAFunction(t *testing.T) {
	x := load(t, countingLoop)
	builds := x.Stats().Dom.Builds
	c := llvm.NewCopier(x.Func, x.Func)
	c.Fold = func(v *llvm.Value) *llvm.Value {
		if w := v.Operand(0); w.Op().IsInstr() && w.NumOperands() > 0 && w.Operand(0).Op() == llvm.Poison {
			t.Errorf("Fold sees a stand-in behind %s", v.Text())
		}
		return nil
	}
	copies := c.Blocks([]*llvm.Block{x.blocks["tail"], x.blocks["head"]}, x.Entry())
	x.Entry().SetCondBr(x.Bool(true), x.blocks["head"], copies[1])
	c.Value(x.values["i"]).AddIncoming(x.values["n"], x.Entry())
	equal(t, x.Verify(), nil)
	equal(t, x.Stats().Dom.Builds, builds)
	wantText(t, x.String(), "%1 = add i32 %6, 1", "br i1 %3, label %4, label %exit", "%5 = phi i32 [ %2, %0 ], [ %n, %entry ]", "[ %same, %tail ], [ %2, %0 ]")
}

// inline replaces a call by the body of its callee, which has one return.
func inline(call *llvm.Value, c *llvm.Copier) {
	b := call.Block()
	rest := b.SplitBefore(call)
	for i, param := range call.FinishedCallee().Params() {
		c.Map(param, call.Arg(i))
	}
	copies := c.Body(b)
	for _, copy := range copies {
		if ret := copy.Terminator(); ret.Op() == llvm.Ret {
			call.ReplaceAllUses(ret.Operand(0))
			copy.SetBr(rest)
		}
	}
	b.SetBr(copies[0])
	call.Erase()
}

func TestCopyBodyFoldsAndPrunes(t *testing.T) {
	m := parse(t, "in.ll", []byte(`define i32 @caller(i32 %x) {
  %r = call i32 @callee(i32 %x, i1 false)
  ret i32 %r
}
define i32 @callee(i32 %x, i1 %c) {
entry:
  br label %test
test:
  %d = freeze i1 %c
  br i1 %d, label %never, label %join
never:
  %y = mul i32 %x, %x
  br label %join
join:
  %z = phi i32 [ %y, %never ], [ %x, %test ]
  ret i32 %z
}`))
	f := m.Funcs()[0]
	c := llvm.NewCopier(m.Funcs()[1], f)
	c.Fold = func(v *llvm.Value) *llvm.Value {
		f.Dom() // built while some copies have their terminators and some do not
		return v.Operand(0)
	}
	inline(f.Entry().First(), c)
	equal(t, f.Verify(), nil)
	equal(t, f.Stats().Dom.Builds, 1)
	if text := f.String(); strings.Contains(text, "mul") || strings.Contains(text, "freeze") {
		t.Error(text)
	}
}

func TestCopyTranslatesMetadata(t *testing.T) {
	m := parse(t, "in.ll", append(readFile(t, "testdata/records.ll"), `
declare void @llvm.experimental.noalias.scope.decl(metadata)
define i32 @plain(ptr %p) {
  call void @llvm.experimental.noalias.scope.decl(metadata !20)
  %v = load i32, ptr %p, !alias.scope !20
  %s = call i32 @sum(i32 %v, i32 1)
  ret i32 %s
}
define void @caller(ptr %p) !dbg !30 {
  %a = call i32 @sum(i32 1, i32 2), !dbg !31
  %b = call i32 @plain(ptr %p), !dbg !31
  %c = call i32 @plain(ptr %p), !dbg !31
  ret void
}
!20 = !{!21}
!21 = distinct !{!21, !22}
!22 = distinct !{!22}
!30 = distinct !DISubprogram(name: "caller", file: !1, spFlags: DISPFlagDefinition, unit: !0)
!31 = !DILocation(line: 9, scope: !30)
`...))
	f := m.Lookup("caller").Func()
	for _, call := range slices.Collect(f.Instrs())[:3] {
		c := llvm.NewCopier(call.FinishedCallee(), f)
		c.InlinedAt, c.FreshScopes = call.Metadata("dbg"), true
		inline(call, c)
	}
	scopes := map[llvm.MDNode]bool{m.Lookup("plain").Func().Entry().First().Arg(0).MetadataArg().(llvm.MDNode): true}
	for v := range f.Instrs() {
		switch v.Op() {
		case llvm.Add, llvm.DbgValue:
			equal(t, v.Metadata("dbg").Node("inlinedAt").Field("line"), any(int64(9)))
		case llvm.Load:
			equal(t, v.Prev().Arg(0).MetadataArg() == v.Metadata("alias.scope"), true)
			scopes[v.Metadata("alias.scope")] = true
		}
	}
	equal(t, len(scopes), 3)
	if text, err := canonical(t, "22", written(t, m)); err != nil || strings.Contains(string(text), "invalid debug info") {
		t.Errorf("%s", text)
	}
}

func TestCallBecomesInvokeAndBack(t *testing.T) {
	x := load(t, `declare float @g(i32)
define float @f(i32 %n) personality ptr @g {
entry:
  %r = tail call nsz fastcc noundef float @g(i32 signext %n) cold [ "deopt"(i32 %n) ], !tbaa !{}
  ret float %r
pad:
  %e = landingpad i32 cleanup
  resume i32 %e
}`)
	const call, pad = `fastcc noundef float @g(i32 signext %n) cold [ "deopt"(i32 %n) ]`, "|0:|ret float %r|pad:|%e = landingpad i32 cleanup|resume i32 %e"
	invoke := x.values["r"].MakeInvoke(x.blocks["pad"])
	invoke.SetCallSite(invoke.CallSite())
	x.wantBody("entry:|%r = invoke " + call + " to label %0 unwind label %pad" + pad)
	invoke.MakeCall().AddFlags(llvm.NoTail | llvm.NNaN)
	x.wantBody("entry:|%r = notail call nnan " + call + "|br label %0" + pad)
}

func TestAddFlagsAndSetAlign(t *testing.T) {
	x := load(t, `define void @f(i32 %n) {
  %a = alloca [2 x i8], i32 %n, addrspace(1)
  %b = load atomic i8, ptr addrspace(1) %a acquire, align 1, !note !{}
  %c = atomicrmw add ptr addrspace(1) %a, i8 %b seq_cst
  %d = icmp ult i8 %b, %c
  ret void
}`)
	x.values["a"].SetAlign(16)
	x.values["b"].AddFlags(llvm.Volatile).SetAlign(1024)
	x.values["c"].AddFlags(llvm.Volatile).SetAlign(2)
	x.values["d"].AddFlags(llvm.SameSign)
	x.wantBody("%a = alloca [2 x i8], i32 %n, align 16, addrspace(1)|" +
		"%b = load atomic volatile i8, ptr addrspace(1) %a acquire, align 1024, !note !{}|" +
		"%c = atomicrmw volatile add ptr addrspace(1) %a, i8 %b seq_cst, align 2|%d = icmp samesign ult i8 %b, %c|ret void")
}

// addRandomProgram adds a function that mixes some variables in a random graph until its fuel runs out.
func addRandomProgram(m *llvm.Module, name string, r *rand.Rand) *llvm.Func {
	i32 := llvm.IntType(32)
	f := m.NewFunc(name, m.FuncType(i32))
	var variables []*llvm.Variable
	for i := range int64(5) {
		variables = append(variables, f.NewVariable(i32, "v"))
		llvm.AtEnd(f.Entry()).Assign(variables[i], i32.Int(50+i))
	}
	var blocks []*llvm.Block
	for range 8 {
		blocks = append(blocks, f.AddBlock("b"))
	}
	fuel, exit := variables[0], f.AddBlock("exit")
	variable := func() *llvm.Variable { return variables[1+r.IntN(4)] }
	llvm.AtEnd(f.Entry()).Br(blocks[0])
	for _, block := range blocks {
		b, choice := llvm.AtEnd(block), llvm.AtEnd(f.AddBlock("choice"))
		b.Assign(variable(), b.Binary(llvm.Add, b.Binary(llvm.Mul, b.Read(variable()), i32.Int(3)), b.Read(variable())))
		b.Assign(variable(), b.Read(variable()))
		b.Assign(fuel, b.Binary(llvm.Sub, b.Read(fuel), i32.Int(1)))
		b.CondBr(b.ICmp(llvm.EQ, b.Read(fuel), i32.Int(0)), exit, choice.Block())
		choice.CondBr(choice.Cast(llvm.Trunc, choice.Read(variable()), llvm.IntType(1)), blocks[r.IntN(8)], blocks[r.IntN(8)])
	}
	llvm.AtEnd(exit).Ret(llvm.AtEnd(exit).Read(variable()))
	return f
}

func TestVariablesComputeWhatAllocasDo(t *testing.T) {
	m := llvm.NewModule("variables")
	main := llvm.AtEnd(m.NewFunc("main", m.FuncType(llvm.IntType(32))).Entry())
	printf := m.Declare("printf", m.VariadicFuncType(llvm.IntType(32), m.PtrType()))
	text := m.Bytes("%d\n\x00")
	format := m.NewGlobal("format", text.Type(), text)
	for seed := range uint64(20) {
		f := addRandomProgram(m, fmt.Sprint("f", seed), rand.New(rand.NewPCG(seed, 2)))
		main.Call(printf, format.Addr(), main.Call(f.Symbol()))
	}
	main.Ret(llvm.IntType(32).Int(0))
	run := func(module string) string {
		cmd := exec.Command(testenv.Tool(t, "lli-22"), "-O0")
		cmd.Stdin = strings.NewReader(module)
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return string(out)
	}
	withAllocas, resolved := m.String(), string(written(t, m))
	equal(t, []bool{strings.Contains(withAllocas, "alloca"), strings.Contains(resolved, "alloca")}, []bool{true, false})
	equal(t, run(resolved), run(withAllocas))
}

func TestCopyEveryBody(t *testing.T) {
	eachValidFile(t, func(t *testing.T, name string, src []byte) {
		if len(src) > 1<<20 {
			testenv.Long(t)
		}
		m := parse(t, name, src)
		for _, from := range m.Funcs() {
			to := m.NewFunc(m.UniqueName("copy"), from.Symbol().Type())
			to.Symbol().SetPersonality(from.Symbol().Personality())
			to.Dom()
			c := llvm.NewCopier(from, to)
			c.FreshScopes = true
			for i, param := range from.Params() {
				c.Map(param, to.Params()[i])
			}
			to.Entry().SetBr(c.Body(nil)[0])
			for b := range to.Blocks() {
				if last := b.Terminator(); last.Op() == llvm.Invoke && b.ID()%2 == 0 {
					pad, entries := last.UnwindDest(), map[*llvm.Value]*llvm.Value{}
					for phi := range pad.Phis() {
						entries[phi] = phi.IncomingFor(b)
					}
					last.MakeCall().MakeInvoke(pad)
					for phi, value := range entries {
						phi.AddIncoming(value, b)
					}
				}
			}
			if err := to.Verify(); err != nil || to.Stats().Dom.Builds != 1 {
				t.Errorf("the copy of %s: %v, with %d builds of the tree", from.Symbol(), err, to.Stats().Dom.Builds)
			}
		}
	})
}
