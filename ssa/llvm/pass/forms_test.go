package pass

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// randomFunc returns a function with a random graph, whose blocks set and test a few variables.
func randomFunc(t *testing.T, seed int) *llvm.Func {
	s := graphgen.New(uint64(seed), 24)
	var src strings.Builder
	fmt.Fprintf(&src, "declare i2 @read(i2)\ndefine i2 @f() {\n%%v0 = alloca i2\n%%v1 = alloca i2\n%%v2 = alloca i2\nbr label %%b%d\n", s.Graph.Entry())
	for b := range s.Graph.Blocks() {
		fmt.Fprintf(&src, "b%d:\n%%x%[1]d = load i2, ptr %%v%d\n", b, s.IntN(3))
		if s.IntN(2) == 0 {
			fmt.Fprintf(&src, "%%y%d = call i2 @read(i2 %%x%[1]d)\nstore i2 %%y%[1]d, ptr %%v%d\n", b, s.IntN(3))
		} else {
			fmt.Fprintf(&src, "store i2 %d, ptr %%v%d\n", s.IntN(2), s.IntN(3))
		}
		succs := s.Graph.Succs(b)
		if len(succs) == 0 {
			fmt.Fprintf(&src, "ret i2 %%x%d\n", b)
			continue
		}
		fmt.Fprintf(&src, "switch i2 %%x%d, label %%b%d [", b, succs[0])
		for i, succ := range succs[1:min(len(succs), 4)] {
			fmt.Fprintf(&src, " i2 %d, label %%b%d", i-1, succ)
		}
		src.WriteString(" ]\n")
	}
	m, err := llvm.Parse("random.ll", []byte(src.String()+"}"))
	if err != nil {
		t.Fatal(err)
	}
	return m.Funcs()[0]
}

func apply(t *testing.T, f *llvm.Func, list string) {
	t.Helper()
	p, err := Parse(list)
	if err != nil {
		t.Fatal(err)
	}
	p.VerifyEach = true
	if p.NeedsModule() {
		err = p.RunModule(f.Module())
	} else {
		err = p.Run(f)
	}
	if err != nil {
		t.Fatalf("%s: %v", list, err)
	}
}

func naturalLoopsOf(f *llvm.Func) []oracle.Loop {
	return slices.DeleteFunc(oracle.Loops(f.Graph()), func(l oracle.Loop) bool { return len(l.Headers) > 1 })
}

// forms says what each pass promises. Each check returns what is amiss, or "".
var forms = map[string]func(f *llvm.Func, wasReducible bool) string{
	"fix-irreducible": func(f *llvm.Func, _ bool) string { return unless(oracle.Reducible(f.Graph()), "it is irreducible") },
	"jump-threading": func(f *llvm.Func, wasReducible bool) string {
		return unless(!wasReducible || oracle.Reducible(f.Graph()), "it has become irreducible")
	},
	"break-crit-edges": func(f *llvm.Func, _ bool) string {
		critical := func(e cfg.Edge) bool { return len(f.Graph().Succs(e.From)) > 1 && len(f.Graph().Preds(e.To)) > 1 }
		return unless(!slices.ContainsFunc(graphgen.Edges(f.Graph()), critical), "an edge is critical")
	},
	"loop-simplify": func(f *llvm.Func, _ bool) string {
		g := f.Graph()
		for _, l := range naturalLoopsOf(f) {
			outside := func(b cfg.Block) bool { return !slices.Contains(l.Blocks, b) }
			if preds := g.Preds(l.Headers[0]); len(preds) != 2 || len(g.Succs(preds[slices.IndexFunc(preds, outside)])) != 1 {
				return "a loop lacks a preheader or a single latch"
			}
			for _, e := range graphgen.Edges(g) {
				if !outside(e.From) && outside(e.To) && slices.ContainsFunc(g.Preds(e.To), outside) {
					return "an exit is shared"
				}
			}
		}
		return ""
	},
	"lcssa": func(f *llvm.Func, _ bool) string {
		for _, l := range naturalLoopsOf(f) {
			for _, b := range l.Blocks {
				for v := range f.Block(b).Instrs() {
					if work.AppendUsesOutside(nil, v, func(at *llvm.Block) bool { return slices.Contains(l.Blocks, at.ID()) }) != nil {
						return v.Text() + " is used outside its loop"
					}
				}
			}
		}
		return ""
	},
}

func unless(fine bool, problem string) string {
	if fine {
		return ""
	}
	return problem
}

func TestPassesEstablishTheirForms(t *testing.T) {
	for seed := range 1000 {
		for name, check := range forms {
			f := randomFunc(t, seed)
			apply(t, f, "mem2reg")
			wasReducible := oracle.Reducible(f.Graph())
			apply(t, f, name)
			if check(f, wasReducible) != "" {
				t.Fatalf("seed %d, after %s: %s\n%s", seed, name, check(f, wasReducible), f)
			}
			apply(t, f, randomOrder(seed))
		}
	}
}
