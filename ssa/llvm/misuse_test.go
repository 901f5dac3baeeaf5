package llvm_test

import (
	"reflect"
	"runtime"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

// samplesOfEachType returns a builder, and a good argument of each type whose zero value is no good.
func samplesOfEachType() (llvm.Builder, map[reflect.Type]reflect.Value) {
	m, i32 := llvm.NewModule("samples"), llvm.IntType(32)
	f := m.NewFunc("f", m.FuncType(i32, i32))
	debug := m.NewDebugInfo("f.c", ".", "test")
	scope := debug.Func(f, 1, llvm.MDNode{})
	samples := map[reflect.Type]reflect.Value{}
	for _, sample := range []any{
		i32, f, f.Symbol(), f.Params()[0], f.AddBlock("next"), f.NewVariable(i32, "x"), scope,
		llvm.Add, llvm.EQ, "add", 1, true, []*llvm.Block{f.Entry()}, f.Symbol().CallSite(f.Params()[0]),
	} {
		samples[reflect.TypeOf(sample)] = reflect.ValueOf(sample)
	}
	return llvm.AtEnd(f.Entry()).WithLocation(debug.Location(scope, 1, 1)), samples
}

// callWith calls a method on the samples, but with the zero value for one argument.
// It returns the panic, if that is one of Go's and not a message of ours.
func callWith(method reflect.Value, samples map[reflect.Type]reflect.Value, zeroed int) (crash runtime.Error) {
	var args []reflect.Value
	for i := range method.Type().NumIn() {
		t := method.Type().In(i)
		if method.Type().IsVariadic() && i == method.Type().NumIn()-1 {
			t = t.Elem()
		}
		sample, has := samples[t]
		if !has || i == zeroed {
			sample = reflect.Zero(t)
		}
		args = append(args, sample)
	}
	defer func() { crash, _ = recover().(runtime.Error) }()
	method.Call(args)
	return nil
}

func TestZeroValuesGetAMessage(t *testing.T) {
	for _, zero := range []any{
		llvm.Builder{}, llvm.MDNode{}, llvm.Module{}, llvm.DataLayout{}, llvm.DebugInfo{}, llvm.Variable{},
		llvm.Copier{}, llvm.Importer{},
	} {
		for method := range reflect.PointerTo(reflect.TypeOf(zero)).Methods() {
			_, samples := samplesOfEachType()
			if crash := callWith(reflect.New(reflect.TypeOf(zero)).Method(method.Index), samples, -1); crash != nil {
				t.Errorf("%s of a zero %T: %v", method.Name, zero, crash)
			}
		}
	}
}

func TestNilArgumentsOfABuilderGetAMessage(t *testing.T) {
	for method := range reflect.TypeFor[llvm.Builder]().Methods() {
		for zeroed := range method.Type.NumIn() - 1 {
			b, samples := samplesOfEachType()
			if crash := callWith(reflect.ValueOf(b).Method(method.Index), samples, zeroed); crash != nil {
				t.Errorf("%s with argument %d zero: %v", method.Name, zeroed, crash)
			}
		}
	}
}
