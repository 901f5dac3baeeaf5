package llvm_test

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

func parse(t *testing.T, name string, src []byte) *llvm.Module {
	t.Helper()
	m, err := llvm.Parse(name, src)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func written(t *testing.T, m *llvm.Module) []byte {
	t.Helper()
	var out bytes.Buffer
	if _, err := m.WriteTo(&out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// sameModule requires LLVM to read two texts as one module.
func sameModule(t *testing.T, before, after []byte) {
	t.Helper()
	for _, version := range choose(bytes.Contains(before, []byte("i8*")), []string{"14", "22"}, []string{"22", "14"}) {
		want, err := canonical(t, version, before)
		if err != nil {
			continue
		}
		got, _ := canonical(t, version, after)
		wantLines := bytes.Split(want, []byte("\n"))
		for i, line := range bytes.Split(got, []byte("\n")) {
			if i >= len(wantLines) || !bytes.Equal(line, wantLines[i]) {
				t.Fatalf("LLVM %s reads line %d as\n%.400s\nwant\n%.400s", version, i+1, line, wantLines[min(i, len(wantLines)-1)])
			}
		}
		equal(t, len(got), len(want))
		return
	}
	t.Skip("neither LLVM 14 nor LLVM 22 accepts the input")
}

// respell makes every header and every call be written from its decoded form.
func respell(m *llvm.Module) {
	for _, s := range m.Symbols() {
		s.SetProperties(s.Properties())
	}
	for _, f := range m.Funcs() {
		for v := range f.Instrs() {
			if v.Op().IsCall() {
				v.SetCallSite(v.CallSite())
			}
		}
	}
}

// rotateNames gives each symbol and each type the name of the next, or of the one before.
func rotateNames(m *llvm.Module, back bool) {
	rotate(m.Symbols(), back)
	rotate(m.NamedTypes(), back)
}

func rotate[T interface {
	Name() string
	SetName(string)
}](items []T, back bool) {
	items = slices.DeleteFunc(items, func(x T) bool { return unlessNumber(x.Name()) == "" || strings.HasPrefix(x.Name(), "llvm.") })
	if back {
		slices.Reverse(items)
	}
	names := each(items, T.Name)
	for i, x := range items {
		x.SetName(fmt.Sprint("for a \"moment\" ", i))
	}
	for i, x := range items {
		x.SetName(names[(i+1)%len(names)])
	}
}

var allFiles = flag.Bool("all", false, "respell and rename every valid file, and rebuild the whole corpus, and not a sample")

func TestRespellAndRename(t *testing.T) {
	check := func(t *testing.T, name string, src []byte) {
		m := parse(t, name, src)
		respell(m)
		rotateNames(m, false)
		m = parse(t, name, written(t, m))
		rotateNames(m, true)
		if out := written(t, m); !bytes.Contains(src, []byte("uselistorder")) {
			sameModule(t, src, out)
		}
	}
	t.Run("own", func(t *testing.T) { eachFile(t, "testdata", check) })
	t.Run("sample", func(t *testing.T) {
		testenv.Long(t)
		eachValidFile(t, func(t *testing.T, name string, src []byte) {
			if *allFiles || len(src) < 1<<20 && len(src)%8 == 0 {
				check(t, name, src)
			}
		})
	})
}

// decodeAll reads all that the module leaves as text until it is asked for.
func decodeAll(m *llvm.Module) {
	for _, s := range m.Symbols() {
		s.Addr()
		s.MentionedBy()
		decodeValue(s.Initializer())
		decodeValue(s.Personality())
		for _, node := range s.Attachments() {
			node.Fields()
		}
	}
	for _, f := range m.Funcs() {
		for v := range f.Instrs() {
			if v.Op().IsCall() {
				v.CallSite()
				v.MatchesCallee()
			}
			for _, operand := range v.Operands() {
				decodeValue(operand)
			}
			for _, node := range v.Attachments() {
				node.Fields()
			}
			v.Atomicity()
		}
	}
}

func decodeValue(v *llvm.Value) {
	if v == nil {
		return
	}
	v.Type().Target()
	v.FloatBits()
	v.Bytes()
	v.BlockAddress()
	v.MetadataArg()
	if v.Op() == llvm.InlineAsm {
		v.Asm()
	}
	if v.Op() == llvm.OtherConst {
		decodeValue(v.Elem(0))
	}
	if e := v.Expr(); e != nil {
		decodeValue(e.Operand(0))
	}
}

// The parser lets an unknown word with brackets pass as a constant, for the sake of later LLVMs.
func TestDecodersRefuseWhatOnlyLooksFamiliar(t *testing.T) {
	for _, constant := range []string{
		"[4 x i8] cmdat(i8 1)", `[4 x i8] cmdat("abcd")`, "[4 x i8] c.(i8 1)", "ptr blockaddresses(@none, %b)", "ptr blockaddresses(@g, %b)",
		"float splats(i8 1)", "<2 x i8> splats(i8 1)", "i8 adds(i8 1, i8 2)", "i8 add()", "float [i8 1]", "float <>",
	} {
		src := []byte("@g = global " + constant)
		survive(t, src)
		m, err := llvm.Open("in.ll", src)
		if err != nil || m.Lookup("g").Initializer() == nil {
			continue
		}
		v := m.Lookup("g").Initializer()
		_, isString := v.Bytes()
		if s, _ := v.BlockAddress(); isString || s != nil || v.FloatBits() != nil || v.Elem(0) != nil || v.Expr() != nil {
			t.Errorf("%s was decoded as something else", constant)
		}
	}
}

func TestRemoveSymbolsAndTypes(t *testing.T) {
	m := parse(t, "in.ll", readFile(t, "testdata/symbols.ll"))
	before := m.String()
	wantText(t, m.Remove(m.Lookup("alone"), m.Lookup("0")).Error(), "@0 cannot be removed: @1 mentions it")
	wantText(t, m.RemoveTypes(m.LookupType("leaf")).Error(), "%leaf cannot be removed")
	equal(t, m.String(), before)

	m.Lookup("1").SetInitializer(m.PtrType().Zero())
	equal(t, m.Remove(each([]string{"alone", "0", "distance", "outside"}, m.Lookup)...), nil)
	equal(t, m.RemoveTypes(m.LookupType("hidden")), nil)
	equal(t, []string{m.Comdat("alone"), m.Comdat("shared")}, []string{"", "largest"})
	m.NewGlobal("outside", m.NewStruct("hidden"), nil) // the names are free again
	out := written(t, m)
	wantText(t, string(out), "@0 = internal global ptr null", "@1 = internal global ptr @0", "load ptr, ptr @1", "@outside = external global %hidden\n")
	if text, err := canonical(t, "22", out); err != nil || bytes.Contains(out, []byte("alone")) {
		t.Errorf("%s\n%s", text, out)
	}
}

func TestUnnamedSymbolsCloseUpAfterAGapInTheSource(t *testing.T) {
	m := parse(t, "in.ll", []byte("@0 = global i8 0\n@5 = global i8 1\n@6 = global i8 2\n@9 = global ptr @9\n"))
	equal(t, m.Remove(m.Lookup("6")), nil)
	equal(t, m.String(), "@0 = global i8 0\n@5 = global i8 1\n@6 = global ptr @6\n")
}

func TestMalformedHeaderIsNotCutShort(t *testing.T) {
	m := parse(t, "in.ll", []byte("@g = global i32 null, align 4\n"))
	m.Lookup("g").SetLinkage(llvm.LinkageWeak)
	_, err := m.WriteTo(new(bytes.Buffer))
	wantText(t, fmt.Sprint(err), "in.ll:1:17: expected a value of type i32")
}

func TestVerifyingOnWrite(t *testing.T) {
	unfinish := func(f *llvm.Func) error { f.NewBlock(nil); return nil }
	src := []byte("define void @f() {\n  ret void\n}\n")
	for _, verify := range []bool{false, true} {
		m, out := parse(t, "in.ll", src), new(bytes.Buffer)
		m.VerifyOnWrite = verify
		unfinish(m.Funcs()[0])
		_, err := m.WriteTo(out)
		equal(t, []bool{err != nil, out.Len() == 0}, []bool{verify, verify})
		equal(t, llvm.Transform(out, "in.ll", src, llvm.Options{Verify: verify}, unfinish) != nil, verify)
	}
}

// callGraph returns a module whose functions call and mention each other at random.
func callGraph(r *rand.Rand, n int, cycles bool) []byte {
	var src []byte
	for _, i := range r.Perm(n) {
		src = fmt.Appendf(src, "@g%d = global ptr @f%d\ndefine void @f%d(ptr %%p) {\n", i, r.IntN(n), i)
		for range min(i, r.IntN(4)) {
			src = fmt.Appendf(src, "  call void @f%d(ptr @g%d) ; not @g0\n", r.IntN(choose(cycles, n, i)), r.IntN(n))
		}
		src = append(src, "  ret void\n}\n"...)
	}
	return src
}

func TestMentionsAgainstTheText(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	m := parse(t, "in.ll", callGraph(r, 12, true))
	for step := range 150 {
		symbols, funcs := m.Symbols(), m.Funcs()
		s, f := symbols[r.IntN(len(symbols))], funcs[r.IntN(len(funcs))]
		switch first := f.Entry().First(); r.IntN(7) {
		case 0:
			llvm.AtEnd(f.Entry()).Call(funcs[r.IntN(len(funcs))].Symbol(), s.Addr())
		case 1:
			s.SetName(fmt.Sprint("renamed", step))
		case 2:
			m.NewGlobal(fmt.Sprint("new", step), m.PtrType(), s.Addr())
		case 3:
			if unused := len(s.MentionedBy()) == 0; s.Kind() == llvm.GlobalVar && !slices.Contains(s.Mentions(), s) {
				equal(t, m.Remove(s) == nil, unused)
			}
		case 4:
			if s.Kind() == llvm.GlobalVar {
				s.SetInitializer(f.Symbol().Addr())
			}
		case 5:
			if first.Op() == llvm.Call {
				first.SetOperand(1, s.Addr())
			}
		default:
			if first.Op() == llvm.Call {
				first.Erase()
			}
		}
		checkMentions(t, m)
	}
}

var (
	definitionPattern = regexp.MustCompile(`(?m)^(@\w+) = (.*)|^define void (@\w+)([^}]*)`)
	mentionPattern    = regexp.MustCompile(`[^t] (@\w+)`) // but not after the "not" of a comment
)

func checkMentions(t *testing.T, m *llvm.Module) {
	text, want := m.String(), map[[2]string]bool{}
	for _, def := range definitionPattern.FindAllStringSubmatch(text, -1) {
		for _, mention := range mentionPattern.FindAllStringSubmatch(def[2]+def[4], -1) {
			want[[2]string{def[1] + def[3], mention[1]}] = true
		}
	}
	forward, backward := map[[2]string]bool{}, map[[2]string]bool{}
	for _, s := range m.Symbols() {
		for _, used := range s.Mentions() {
			forward[[2]string{s.String(), used.String()}] = true
		}
		for _, user := range s.MentionedBy() {
			backward[[2]string{user.String(), s.String()}] = true
		}
		equal(t, len(s.Callers()), strings.Count(text, "call void "+s.String()+"("))
	}
	equal(t, forward, want)
	equal(t, backward, want)
}

func TestMistakesFailAtOnce(t *testing.T) {
	i32 := llvm.IntType(32)
	type scene struct {
		*fixture
		llvm.Builder
		m       *llvm.Module
		x, gone *llvm.Value
		other   *llvm.Func
	}
	for want, mistake := range map[string]func(s scene){
		"argument 1 of @g must be i32, not i1": func(s scene) { s.Call(s.other.Symbol(), s.Bool(true)) },
		"takes 1 arguments, not 0":             func(s scene) { s.Call(s.other.Symbol()) },
		"belongs to another function":          func(s scene) { s.Binary(llvm.Add, s.x, s.other.Params()[0]) },
		"has been erased":                      func(s scene) { s.Binary(llvm.Add, s.x, s.gone) },
		"has a terminator already":             func(s scene) { s.Ret(s.x) },
		"selects no element":                   func(s scene) { s.FieldAddr(s.m.StructType(i32), s.m.PtrType().Zero(), 1) },
		"cannot be made 'exact'":               func(s scene) { s.values["y"].AddFlags(llvm.Exact) },
		"belongs to another module":            func(s scene) { s.Alloca(llvm.NewModule("").ArrayType(i32, 1)) },
		"exists already":                       func(s scene) { s.m.NewGlobal("g", i32, nil) },
		"has a body already":                   func(s scene) { s.m.NewFunc("g", s.other.Symbol().Type()) },
		"is not a constant":                    func(s scene) { s.m.NewGlobal("h", i32, s.x) },
		"is not an attribute":                  func(s scene) { s.other.Symbol().SetFuncAttrs(llvm.AttrList{llvm.Attr("a b")}) },
		"not a power of two":                   func(s scene) { s.other.Symbol().SetProperties(llvm.Properties{Comdat: "c", Align: 3}) },
		"cannot contain itself":                func(s scene) { s.m.LookupType("t").SetBody(s.m.StructType(s.m.LookupType("t"))) },
		"needs a counterpart for %n":           func(s scene) { llvm.NewCopier(s.other, s.fixture.Func).Body(nil) },
		"for an empty block, use AtEnd":        func(s scene) { llvm.Before(nil) },
		"must be a constant i32":               func(s scene) { s.GEP(s.m.StructType(i32), s.m.PtrType().Zero(), s.x, s.x) },
		"set CallSite.Type":                    func(s scene) { s.CallWith(llvm.CallSite{Callee: s.m.PtrType().Zero()}) },
		"in another function: %0 is of @g":     func(s scene) { s.Entry().SetBr(s.other.Entry()) },
		"only one of Tail": func(s scene) {
			s.CallWith(llvm.CallSite{Callee: s.other.Symbol().Addr(), Args: []*llvm.Value{s.x}, Flags: llvm.Tail | llvm.NoTail})
		},
	} {
		t.Run(want, func(t *testing.T) {
			f := load(t, "%t = type opaque\ndefine i32 @f(i32 %x) {\n%y = add i32 %x, 1\n%z = freeze i32 %y\nret i32 %y\n}\ndefine i32 @g(i32 %n) {\nret i32 %n\n}\n")
			f.values["z"].Erase()
			before := f.mod.String()
			defer func() {
				wantText(t, fmt.Sprint(recover()), "llvm: ", want)
				equal(t, f.mod.String(), before)
				equal(t, f.mod.Verify(), nil)
				for user := range f.values["x"].Uses() {
					equal(t, user.Name(), "y")
				}
			}()
			mistake(scene{f, llvm.AtEnd(f.Entry()), f.mod, f.values["x"], f.values["z"], f.mod.Funcs()[1]})
		})
	}
}

func TestNewSwitchIsQuotedOnOneLine(t *testing.T) {
	m, i32 := llvm.NewModule("new"), llvm.IntType(32)
	f := m.NewFunc("f", m.FuncType(llvm.VoidType()))
	done := f.AddBlock("done")
	llvm.AtEnd(done).Ret(nil)
	choice := llvm.AtEnd(f.Entry()).Switch(i32.Zero(), done)
	choice.AddCase(i32.Int(1), done)
	choice.AddCase(i32.Int(1), done)
	wantText(t, fmt.Sprint(m.Verify()), "[ i32 1, label %done i32 1, label %done ]")
}

func TestDebugIntrinsicIsDeclaredAgain(t *testing.T) {
	m := parse(t, "in.ll", []byte("declare void @llvm.dbg.declare(metadata, metadata, metadata)\ndefine void @f(i8* %p) {\nret void\n}\n"))
	equal(t, m.Remove(m.Lookup("llvm.dbg.declare")), nil)
	f, d := m.Funcs()[0], m.NewDebugInfo("a.c", ".", "test")
	scope := d.Func(f, 1, llvm.MDNode{})
	llvm.AtEnd(f.Entry()).WithLocation(d.Location(scope, 1, 0)).DbgDeclare(f.Params()[0], d.Local(scope, "p", 1, d.BasicType("char", 8, "signed"), 0))
	wantText(t, string(written(t, m)), "call void @llvm.dbg.declare(metadata i8* %p", "declare void @llvm.dbg.declare(")
}
