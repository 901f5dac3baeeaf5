package llvm_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/idom-go/idom/ssa/llvm"
)

// A fixture is the first function of a module, with its parts by name.
type fixture struct {
	*llvm.Func
	t      *testing.T
	mod    *llvm.Module
	values map[string]*llvm.Value
	blocks map[string]*llvm.Block
}

func load(t *testing.T, src string) *fixture { return loadNamed(t, src, "") }

func loadNamed(t *testing.T, src, name string) *fixture {
	t.Helper()
	m, err := llvm.Parse("in.ll", []byte(src))
	if err != nil {
		t.Fatal(err)
	}
	i := slices.IndexFunc(m.Funcs(), func(f *llvm.Func) bool { return name == "" || f.Name() == name })
	x := &fixture{m.Funcs()[i], t, m, map[string]*llvm.Value{}, map[string]*llvm.Block{}}
	x.Dom() // so that Verify checks how it followed the edits
	for _, param := range x.Params() {
		x.values[param.Name()] = param
	}
	for b := range x.Blocks() {
		x.blocks[b.Name()] = b
		for v := range b.Instrs() {
			x.values[v.Name()] = v
		}
	}
	return x
}

// wantBody checks that the function is valid and has these lines, which "|" separates.
func (x *fixture) wantBody(want string) {
	x.t.Helper()
	if err := x.Verify(); err != nil {
		x.t.Fatalf("%v\n%s", err, x)
	}
	var got []string
	for line := range strings.Lines(x.String()) {
		line = strings.TrimSpace(line)
		if line != "" {
			got = append(got, line)
		}
	}
	equal(x.t, got[1:len(got)-1], strings.Split(want, "|"))
}

func (x *fixture) module() string {
	var out strings.Builder
	if n, err := x.mod.WriteTo(&out); err != nil || int(n) != out.Len() {
		x.t.Fatalf("WriteTo = %d, %v for %d bytes", n, err, out.Len())
	}
	return out.String()
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

func TestEditsKeepUnknownSyntax(t *testing.T) {
	x := load(t, body("%7 = add shiny i32%x, 1, gloss 3, !new !{}|%9 = call odd(3) i32 %p(i32 novel %7) rare|ret i32 %9"))
	x.values["x"].ReplaceAllUses(x.Int(llvm.IntType(32), 5))
	x.wantBody("%1 = add shiny i32 5, 1, gloss 3, !new !{}|%2 = call odd(3) i32 %p(i32 novel %1) rare|ret i32 %2")
}

func TestBuilder(t *testing.T) {
	x := load(t, body("%y = add nsw i32 %x, 1, !tag !{}|ret i32 %y, !dbg !{}"))
	ret, arg := x.Entry().Terminator(), x.values["x"]
	b := llvm.AtEnd(x.Entry())
	clone := b.Clone(x.values["y"])
	product := b.Binary(llvm.Mul, clone, arg)
	chosen := b.Select(b.ICmp(llvm.SLT, product, arg), product, x.Zero(arg.Type()))
	ret.SetOperand(0, b.Freeze(chosen))
	b.Cast(llvm.Trunc, arg, llvm.IntType(8)).MoveBefore(clone)
	x.values["y"].Erase()
	x.wantBody("%1 = trunc i32 %x to i8, !dbg !{}|%2 = add nsw i32 %x, 1, !tag !{}|%3 = mul i32 %2, %x, !dbg !{}|" +
		"%4 = icmp slt i32 %3, %x, !dbg !{}|%5 = select i1 %4, i32 %3, i32 0, !dbg !{}|%6 = freeze i32 %5, !dbg !{}|ret i32 %6, !dbg !{}")
}

func TestIntersect(t *testing.T) {
	x := load(t, body("%a = add nuw nsw i32 %x, 1, !dbg !{}, !k !{i8 1}, !l !{}|%b = add nsw i32 %x, 1, !k !{i8 2}, !l !{}|"+
		"%d = tail call fast float %p(i32 %x)|%e = call nnan nsz float %p(i32 %x)|ret i32 %a"))
	x.values["a"].Intersect(x.values["b"])
	x.values["d"].Intersect(x.values["e"])
	x.values["e"].DropFlags(llvm.Droppable)
	x.values["b"].KeepMetadata("k")
	x.wantBody("%a = add nsw i32 %x, 1, !dbg !{}, !l !{}|%b = add nsw i32 %x, 1, !k !{i8 2}|" +
		"%d = tail call nnan nsz float %p(i32 %x)|%e = call float %p(i32 %x)|ret i32 %a")
}

func TestSameOperation(t *testing.T) {
	for _, c := range []struct {
		a, b string
		same bool
	}{
		{"add nsw i32 %x, 1", "add i32 2, %x", true},
		{"add i32 %x, 1", "add shiny i32 %x, 1", false},
		{"icmp eq i32 %x, 1", "icmp ne i32 %x, 1", false},
		{"icmp eq i32 %x, 1", "icmp eq i8 1, 1", false},
		{"getelementptr inbounds i8, ptr %p, i32 1", "getelementptr i8, ptr null, i32 %x", true},
		{"getelementptr i8, ptr %p, i32 1", "getelementptr i16, ptr %p, i32 1", false},
		{"extractvalue {i8, i8} undef, 0", "extractvalue {i8, i8} undef, 1", false},
		{"load i8, ptr %p, !k !{}", "load i8, ptr null", true},
		{"load i8, ptr %p", "load volatile i8, ptr %p", false},
		{"atomicrmw add ptr %p, i8 1 acquire", "atomicrmw sub ptr %p, i8 1 acquire", false},
		{"call nnan float %p(i32 1)", "call float @f(i32 %x)", true},
		{"call i8 %p(i32 1)", "call i8 %p(i32 signext 1)", false},
	} {
		x := load(t, body("%a = "+c.a+"|%b = "+c.b+"|ret i32 0"))
		if got := x.values["a"].SameOperation(x.values["b"]); got != c.same {
			t.Errorf("%s and %s: same = %v", c.a, c.b, got)
		}
	}
}

func TestConstants(t *testing.T) {
	huge := new(big.Int).Lsh(big.NewInt(1), 127)
	for _, c := range []struct {
		typ, a, b string
		want      *big.Int
	}{
		{"i1", "true", "-1", big.NewInt(1)},
		{"i8", "255", "-1", big.NewInt(255)},
		{"i8", "257", "u0x01", big.NewInt(1)},
		{"i8", "s0x0F", "-1", big.NewInt(255)},
		{"i32", "zeroinitializer", "0", new(big.Int)},
		{"i64", "18446744073709551615", "-1", new(big.Int).SetUint64(1<<64 - 1)},
		{"i64", "18446744073709551617", "1", big.NewInt(1)},
		{"i128", huge.String(), "-" + huge.String(), huge},
		{"ptr", "null", "zeroinitializer", nil},
		{"ptr", "@f", `@"\66"`, nil},
	} {
		x := load(t, body(fmt.Sprintf("%%a = icmp eq %s %s, %s|ret i32 0", c.typ, c.a, c.b)))
		a, b := x.values["a"].Operand(0), x.values["a"].Operand(1)
		if a != b || a.BigInt().String() != c.want.String() || c.want != nil && x.BigInt(a.Type(), c.want) != a {
			t.Errorf("%s %s and %s give %v (%v) and %v", c.typ, c.a, c.b, a, a.BigInt(), b)
		}
	}
}

func TestAccessors(t *testing.T) {
	src := string(readFile(t, "testdata/instructions.ll"))
	equal(t, loadNamed(t, src, "aggregates").values["h"].Indices(), []int{1, 1, 0})

	x := loadNamed(t, src, "memory")
	many, call := x.values["many"], x.values["count"]
	equal(t, fmt.Sprint(many.ElemType(), many.Type(), many.Operand(0), many.Align()), "i8 ptr addrspace(1) %n 16")
	equal(t, fmt.Sprint(x.values["lanes"].Type(), x.values["x"].Type(), x.values["x"].Flags()), "<2 x ptr> { i32, i1 } atomic weak")
	equal(t, fmt.Sprintln(call.CalleeName(), call.NumArgs(), call.Arg(0), call.Arg(1), call.Flags()), "printf 2 @other %next tail\n")
	equal(t, call.Attrs(), llvm.NoUnwind)
	var bundles []string
	for tag, operands := range call.Next().Bundles() {
		bundles = append(bundles, fmt.Sprint(tag, operands))
	}
	equal(t, bundles, []string{"align[%p 8]", "cold[]"})

	x = load(t, string(readFile(t, "testdata/typed.ll")))
	equal(t, fmt.Sprint(x.values["3"].Type(), x.values["4"].Type(), x.values["7"].Callee().Type()), "i32* %node** i32 (i8*)*")
}

func TestAttrs(t *testing.T) {
	for call, want := range map[string]llvm.Attrs{
		"@pure()":                    llvm.NoRead | llvm.NoWrite | llvm.ArgMemOnly | llvm.WillReturn,
		`@pure() ["deopt"()]`:        llvm.WillReturn,
		"%p() memory(argmem: read)":  llvm.NoWrite | llvm.ArgMemOnly,
		"%p() memory(write)":         llvm.NoRead,
		"%p()|readonly|convergent":   llvm.NoWrite | llvm.Convergent,
		"%p() inaccessiblememonly":   0,
		`%p() "nounwind" "a"="cold"`: 0,
	} {
		x := load(t, body("%a = call i8 "+call+"|ret i32 0")+"declare i8 @pure() #3 attributes #3 = { memory(none) willreturn }")
		if got := x.values["a"].Attrs(); got != want {
			t.Errorf("%s: Attrs = %b, want %b", call, got, want)
		}
	}
}

const fork = "switch i32 %x, label %d [i32 1, label %j i32 2, label %j i32 3, label %d], " +
	`!prof !{!"branch_weights", i32 9, i32 1, i32 2, i32 3}|d:|br label %j|j:|%y = phi i32 [7, %0], [7, %0], [8, %d]|ret i32 %y`

func TestRemoveCase(t *testing.T) {
	x := load(t, body(fork))
	x.Entry().Terminator().RemoveCase(0)
	x.wantBody(`switch i32 %x, label %d [|i32 3, label %d|i32 2, label %j|], !prof !{!"branch_weights", i32 9, i32 3, i32 2}|` +
		"d:|br label %j|j:|%y = phi i32 [ 8, %d ], [ 7, %0 ]|ret i32 %y")
}

func TestFoldParallelEdges(t *testing.T) {
	x := load(t, body(fork))
	x.Entry().SetBr(x.blocks["j"])
	equal(t, x.RemoveUnreachable(), 1)
	x.wantBody("br label %j|j:|%y = phi i32 [ 7, %0 ]|ret i32 %y")
	x.blocks["j"].MergeIntoPred()
	x.wantBody("ret i32 7")
}

func TestSplitOneOfParallelEdges(t *testing.T) {
	x := load(t, body("br i1 %c, label %j, label %j|j:|%y = phi i32 [7, %0], [7, %0]|ret i32 %y"))
	x.Entry().SplitEdge(1)
	x.wantBody("br i1 %c, label %j, label %1|1:|br label %j|j:|%y = phi i32 [ 7, %1 ], [ 7, %0 ]|ret i32 %y")
}

func TestBlockAddressesFollowRenumbering(t *testing.T) {
	x := load(t, "@g = global ptr blockaddress(@f, %3) ; blockaddress(@f, %3)\n"+
		body("%1 = add i32 1, 1|ret i32 0|2:|br label %3|3:|store ptr blockaddress(@f, %3), ptr %p|br label %2")+
		"define ptr @h() { ret ptr blockaddress(@f, %3) }")
	x.values["1"].Erase()
	equal(t, x.RemoveUnreachable(), 2)
	equal(t, x.RemoveUnreachable(), 0)
	x.wantBody("ret i32 0|1:|unreachable")
	wantText(t, x.module(), "global ptr blockaddress(@f, %1) ; blockaddress(@f, %3)", "ret ptr blockaddress(@f, %1)")
}

func TestUseListOrdersGoWithAnyEdit(t *testing.T) {
	src := body("%y = load i32, ptr @g|ret i32 0") +
		"define void @h() { store ptr @g, ptr @g ret void uselistorder ptr @g, {2, 1, 0} }\n@g = global i32 0\nuselistorder ptr @g, {1, 0, 2}\n"
	x := load(t, src)
	equal(t, x.module(), src)
	x.values["y"].Erase()
	equal(t, strings.Count(x.module(), "uselistorder"), 0)
	mustVerify(t, "out.ll", []byte(x.module()))
}

func TestDebugRecords(t *testing.T) {
	x := load(t, string(readFile(t, "testdata/records.ll")))
	whole := x.values["slot"].Next()
	offset, fragment := whole.Next(), whole.Next().Next()
	i8, i16, i32 := llvm.IntType(8), llvm.IntType(16), llvm.IntType(32)
	describes := func(declare *llvm.Value, t *llvm.Type) bool {
		made := llvm.AtEnd(x.Entry()).DbgValue(declare, x.Zero(t))
		defer made.Erase()
		return made.Operand(0).Op() != llvm.Poison
	}
	equal(t, []bool{describes(whole, i32), describes(whole, i16), describes(offset, i32), describes(fragment, i16), describes(fragment, i8)},
		[]bool{true, false, false, true, false})
	equal(t, x.values["twice"].IsUsed(), false)

	llvm.AtEnd(x.Entry()).DbgValue(whole, x.values["a"])
	llvm.AtEnd(x.Entry()).DbgValue(offset, x.values["a"])
	x.values["twice"].Erase()
	x.values["b"].ReplaceAllUses(x.values["a"])
	wantText(t, x.module(), "!DIArgList(i32 poison, i32 %a)", "#dbg_value(i32 %a, !4, !DIExpression(), !6)", "#dbg_value(i32 poison, !7,")
	equal(t, strings.Contains(x.module(), "llvm.dbg.value"), false)
}

func TestDebugIntrinsics(t *testing.T) {
	x := load(t, string(readFile(t, "testdata/typed.ll")))
	decl := x.values["3"].Next()
	equal(t, decl.Op(), llvm.DbgDeclare)
	llvm.AtEnd(x.Entry()).DbgValue(decl, x.values["7"])
	decl.Erase()
	out := x.module()
	wantText(t, out, "call void @llvm.dbg.value(metadata i32 %7, metadata !4, metadata !DIExpression()), !dbg !6", "declare void @llvm.dbg.value(")
	if text, err := canonical(t, "14", []byte(out)); err != nil || strings.Contains(string(text), "warning") {
		t.Errorf("LLVM 14 says: %s", text)
	}
}

func TestMisusePanicsAndChangesNothing(t *testing.T) {
	for name, misuse := range map[string]func(x *fixture){
		"wrong type":         func(x *fixture) { x.values["y"].ReplaceAllUses(x.Bool(true)) },
		"mixed operands":     func(x *fixture) { llvm.AtEnd(x.Entry()).Binary(llvm.Add, x.values["x"], x.values["c"]) },
		"erase a terminator": func(x *fixture) { x.Entry().Terminator().Erase() },
		"branch to entry":    func(x *fixture) { x.blocks["d"].SetBr(x.Entry()) },
		"remove live block":  func(x *fixture) { x.RemoveBlocks(x.blocks["d"]) },
		"merge a join":       func(x *fixture) { x.blocks["j"].MergeIntoPred() },
	} {
		t.Run(name, func(t *testing.T) {
			x := load(t, body(fork))
			llvm.Reprint(x.Func)
			before := x.String()
			defer func() {
				if message, _ := recover().(string); !strings.HasPrefix(message, "llvm: ") {
					t.Errorf("panic = %q", message)
				}
				equal(t, x.String(), before)
				equal(t, x.Verify(), nil)
			}()
			misuse(x)
		})
	}
}

// mendPhis adds the entries for new edges, as a caller must.
func mendPhis(f *llvm.Func) {
	for b := range f.Blocks() {
		for phi := range b.Phis() {
			entries := map[*llvm.Block]int{}
			for i := range phi.NumOperands() {
				_, pred := phi.Incoming(i)
				entries[pred]++
			}
			for pred := range b.Preds() {
				entries[pred]--
				if entries[pred] < 0 {
					value := phi.IncomingFor(pred)
					if value == nil {
						value = f.Params()[0]
					}
					phi.AddIncoming(value, pred)
				}
			}
		}
	}
}

func randomEdit(f *llvm.Func, r *rand.Rand) {
	blocks := slices.Collect(f.Blocks())
	if len(blocks) < 4 {
		f.NewBlock(nil).SetUnreachable()
		return
	}
	target := func() *llvm.Block { return blocks[1+r.IntN(len(blocks)-1)] }
	b, x := blocks[r.IntN(len(blocks))], f.Params()[0]
	last := b.Terminator()
	switch edit := r.IntN(14); {
	case edit == 0:
		b.SetBr(target())
	case edit <= 2:
		b.SetCondBr(f.Params()[1], target(), target())
	case edit == 3:
		sw := b.SetSwitch(x, target())
		for i := range r.Uint64N(6) {
			sw.AddCase(f.Int(x.Type(), i), target())
		}
	case edit == 4 && last.Op() == llvm.Switch && last.NumCases() > 0:
		last.RemoveCase(r.IntN(last.NumCases()))
	case edit == 5 && b.NumSuccs() > 0:
		b.SetSucc(r.IntN(b.NumSuccs()), target())
	case edit == 6 && b.NumSuccs() > 0:
		b.SplitEdge(r.IntN(b.NumSuccs()))
	case edit == 7:
		b.SplitBefore(last)
	case edit == 8:
		llvm.AtEnd(b).Clone(target().Terminator())
	case edit == 9:
		target().NewPhi(x.Type())
	case edit == 10 && r.IntN(4) == 0:
		f.RemoveUnreachable()
	case b.CanMergeIntoPred():
		b.MergeIntoPred()
	}
}

func TestRandomEdits(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 0))
		m, err := llvm.Parse("in.ll", []byte(body(strings.Replace(fork, "ret i32 %y", "ret i32 %x", 1))))
		if err != nil {
			t.Fatal(err)
		}
		f := m.Funcs()[0]
		for step := range 200 {
			if step == int(seed%50) { // the graph may be made after blocks have gone
				f.Dom()
			}
			randomEdit(f, r)
			mendPhis(f)
			if err := f.Verify(); err != nil {
				t.Fatalf("seed %d, step %d: %v\n%s", seed, step, err, f)
			}
		}
		mustVerify(t, "out.ll", []byte(f.String()))
	}
}
