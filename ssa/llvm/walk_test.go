package llvm_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

// instrument adds all that a function pass may, and acts on what it sees of its callees.
func instrument(f *llvm.Func) error {
	m, i64 := f.Module(), llvm.IntType(64)
	counter := m.NewGlobal(m.UniqueName(f.Name()+".count"), m.ArrayType(i64, len(f.Name())), nil)
	counter.SetInitializer(counter.Type().Zero())
	counter.SetProperties(llvm.Properties{Linkage: llvm.LinkageLinkOnce, Comdat: counter.Name()})
	f.Symbol().SetParamAttrs(0, llvm.AttrList{llvm.Attr("nonnull")})
	f.Symbol().SetFuncAttrs(llvm.AttrList{llvm.Attr("cold")})
	for v := range f.Instrs() {
		seen := m.Tuple(v.Attrs().Has(llvm.Cold), v.Op() == llvm.Call && v.HasArgAttr(0, "nonnull"))
		if callee := v.FinishedCallee(); callee != nil {
			seen = m.Tuple(seen, len(callee.Symbol().Mentions()))
		}
		hook := m.Declare(fmt.Sprint("hook", v.ID()%7), m.FuncType(llvm.VoidType(), m.PtrType()))
		llvm.Before(v).Call(hook, counter.Addr()).SetMetadata("seen", m.DistinctNode("", llvm.MDField{Value: seen}))
	}
	return nil
}

func TestAdditionsDoNotDependOnWorkers(t *testing.T) {
	src := callGraph(rand.New(rand.NewPCG(3, 4)), 1000, true)
	walk := func(how llvm.Walk) []byte {
		m := parse(t, "in.ll", src)
		equal(t, m.EachFunc(how, instrument), nil)
		return written(t, m)
	}
	for name, run := range map[string]func(workers int) []byte{
		"in order":      func(n int) []byte { return walk(llvm.Walk{Workers: n}) },
		"callees first": func(n int) []byte { return walk(llvm.Walk{Workers: n, CalleesFirst: true}) },
		"streaming": func(n int) []byte {
			var out bytes.Buffer
			equal(t, llvm.Transform(&out, "in.ll", src, llvm.Options{Workers: n, ReuseMemory: true, Verify: true}, instrument), nil)
			return out.Bytes()
		},
	} {
		t.Run(name, func(t *testing.T) {
			want := run(1)
			if !bytes.Equal(run(8), want) {
				t.Error("eight workers give another module than one")
			}
			if text, err := canonical(t, "22", want); err != nil {
				t.Errorf("%.500s", text)
			}
		})
	}
}

func TestCalleesGoFirst(t *testing.T) {
	for _, workers := range []int{1, 8} {
		m := parse(t, "in.ll", callGraph(rand.New(rand.NewPCG(5, 6)), 200, false))
		var done sync.Map
		equal(t, m.EachFunc(llvm.Walk{Workers: workers, CalleesFirst: true}, func(f *llvm.Func) error {
			defer done.Store(f, nil)
			for v := range f.Instrs() {
				if _, isDone := done.Load(v.FinishedCallee()); v.Op() == llvm.Call && !isDone {
					return fmt.Errorf("%s comes before its callee %s", f.Symbol(), v.Callee())
				}
			}
			// A new call may have to wait for its callee, even with a single worker.
			call := llvm.AtEnd(f.Entry()).Call(m.Lookup(f.Name()[:max(2, len(f.Name())-1)]), f.Params()[0])
			if _, isDone := done.Load(call.FinishedCallee()); call.FinishedCallee() != nil && !isDone {
				return fmt.Errorf("%s is given before it is finished", call.Callee())
			}
			return nil
		}), nil)
	}
}

func TestFailuresInAWalk(t *testing.T) {
	m := parse(t, "in.ll", []byte("define void @a() {\ncall void @b()\nret void\n}\ndefine void @b() {\nret void\n}\n"))
	fail := func(f *llvm.Func) error {
		equal(t, f.Entry().First().FinishedCallee() == nil, true) // one that failed is not finished
		return errors.New(f.Name())
	}
	equal(t, m.EachFunc(llvm.Walk{}, fail).Error(), "a")
	equal(t, m.EachFunc(llvm.Walk{CalleesFirst: true}, fail).Error(), "b")
	defer func() {
		wantText(t, fmt.Sprint(recover()), "SetName: a function pass cannot do this", "in function @b")
		m.Lookup("a").SetName("c") // the walk is over
	}()
	m.EachFunc(llvm.Walk{CalleesFirst: true}, func(f *llvm.Func) error { f.Symbol().SetName("c"); return nil })
}
