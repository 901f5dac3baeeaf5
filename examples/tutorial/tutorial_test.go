package main

import (
	"io"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/tetratelabs/wazero"

	"github.com/idom-go/idom/internal/test/testenv"
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// fenced returns the tutorial's blocks of one language.
func fenced(t *testing.T, language string) (blocks []string) {
	t.Helper()
	fence := regexp.MustCompile("(?ms)^```" + language + "\n(.*?)^```$")
	for _, match := range fence.FindAllStringSubmatch(read(t, "../../docs/tutorial.md"), -1) {
		blocks = append(blocks, match[1])
	}
	if len(blocks) == 0 {
		t.Fatalf("the page has no %s blocks", language)
	}
	return blocks
}

func TestPageQuotesTheCode(t *testing.T) {
	code := read(t, "ir.go") + read(t, "ssa.go") + read(t, "constants.go") + read(t, "wasm.go") + read(t, "main.go")
	for _, snippet := range fenced(t, "go") {
		if !strings.Contains(code, "\n\n"+snippet) {
			t.Errorf("this snippet is not in the code:\n%s", snippet)
		}
	}
}

func TestPageShowsTheOutput(t *testing.T) {
	var got strings.Builder
	run(&got, &got)
	if want := strings.Join(fenced(t, "text"), "\n"); got.String() != want {
		t.Errorf("the program prints\n%s\nbut the page shows\n%s", &got, want)
	}
}

// callWasm assembles a module, and returns what an export gives.
func callWasm(t *testing.T, text, export string, args ...uint64) int32 {
	t.Helper()
	binary, _ := testenv.Run(t, []byte(text), "wat2wasm", "-", "--output=-")
	engine := wazero.NewRuntimeWithConfig(t.Context(), wazero.NewRuntimeConfigInterpreter())
	defer engine.Close(t.Context())
	module, err := engine.Instantiate(t.Context(), binary)
	if err != nil {
		t.Fatal(err)
	}
	results, err := module.ExportedFunction(export).Call(t.Context(), args...)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return int32(results[0])
}

func TestSampleComputesFibonacci(t *testing.T) {
	var wasm strings.Builder
	run(io.Discard, &wasm)
	if got := callWasm(t, wasm.String(), "f(10)"); got != 55 {
		t.Errorf("f(10) = %d, want 55", got)
	}
}

var testVariables = []string{"a", "b", "c", "fuel"}

// randomBlocks returns a function whose edges go anywhere but to its entry. It returns when its fuel is spent.
func randomBlocks(rng *rand.Rand) []*Block {
	variable := func() string { return testVariables[rng.IntN(3)] }
	entry := &Block{Code: []*Instr{{Dest: "fuel", Op: "param"}, {Dest: "a", Op: "param"}}}
	exit := &Block{Code: []*Instr{
		{Dest: "a", Op: "sub", Reads: []string{"a", "b"}}, {Dest: "a", Op: "add", Reads: []string{"a", "c"}},
		{Op: "return", Reads: []string{"a"}},
	}}
	gates := make([]*Block, 2+rng.IntN(8))
	for i := range gates {
		gates[i] = &Block{Code: []*Instr{
			{Dest: "one", Op: "const", Const: 1}, {Dest: "fuel", Op: "sub", Reads: []string{"fuel", "one"}},
			{Op: "if", Reads: []string{"fuel"}},
		}}
	}
	entry.Succs = gates[:1]
	for _, gate := range gates {
		b := &Block{Succs: []*Block{gates[rng.IntN(len(gates))], gates[rng.IntN(len(gates))]}}
		for range rng.IntN(5) {
			op := []string{"const", "add", "sub", "move", "move"}[rng.IntN(5)]
			reads := []string{variable(), variable()}[:map[string]int{"add": 2, "sub": 2, "move": 1}[op]]
			b.Code = append(b.Code, &Instr{Dest: variable(), Op: op, Const: rng.Int32N(3), Reads: reads})
		}
		b.Code = append(b.Code, &Instr{Op: "if", Reads: []string{variable()}})
		gate.Succs = []*Block{b, exit}
	}
	return []*Block{entry}
}

// interpret runs blocks that still have variables.
func interpret(b *Block, arg int32) int32 {
	for vars := map[string]int32{}; ; {
		edge := 0
		for _, in := range b.Code {
			var x [2]int32
			for i, name := range in.Reads {
				x[i] = vars[name]
			}
			vars[in.Dest] = map[string]int32{"param": arg, "const": in.Const, "move": x[0], "add": x[0] + x[1], "sub": x[0] - x[1]}[in.Op]
			if in.Op == "return" {
				return x[0]
			} else if in.Op == "if" && x[0] == 0 {
				edge = 1
			}
		}
		b = b.Succs[edge]
	}
}

func TestCompiledProgramsComputeTheSame(t *testing.T) {
	const fuel = 40
	dispatches := 0
	for seed := range uint64(testenv.Sample(60, 500)) {
		blocks := randomBlocks(rand.New(rand.NewPCG(seed, 0)))
		want, f := interpret(blocks[0], fuel), newFunc(blocks...)
		f.toSSA(append(testVariables, "one")...)
		f.foldConstants()
		var wasm strings.Builder
		f.writeWasm(&wasm)
		dispatches += strings.Count(wasm.String(), "block $cases")
		if got := callWasm(t, wasm.String(), "f", fuel); got != want {
			t.Fatalf("seed %d: got %d, want %d from\n%s", seed, got, want, &wasm)
		}
	}
	if dispatches == 0 {
		t.Error("no program was irreducible")
	}
}
