package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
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
	code := read(t, "ir.go") + read(t, "ssa.go") + read(t, "fold.go") + read(t, "main.go")
	for _, snippet := range fenced(t, "go") {
		if !strings.Contains(code, "\n\n"+snippet) {
			t.Errorf("this snippet is not in the code:\n%s", snippet)
		}
	}
}

func TestPageShowsTheOutput(t *testing.T) {
	var got strings.Builder
	run(&got)
	if want := strings.Join(fenced(t, "text"), "\n"); got.String() != want {
		t.Errorf("the program prints\n%s\nbut the page shows\n%s", &got, want)
	}
}

var testVariables = []string{"a", "b", "c"}

// randomFunc returns a function with no edge into its entry.
func randomFunc(rng *rand.Rand) *Func {
	blocks := make([]*Block, 2+rng.IntN(10))
	for i := range blocks {
		blocks[i] = &Block{Name: fmt.Sprint("b", i)}
	}
	variable := func() string { return testVariables[rng.IntN(len(testVariables))] }
	target := func() *Block { return blocks[1+rng.IntN(len(blocks)-1)] }
	for _, b := range blocks {
		for range rng.IntN(3) {
			in := &Instr{Dest: variable(), Op: "const", Const: rng.IntN(2)}
			if rng.IntN(3) == 0 {
				in = &Instr{Dest: variable(), Op: "add", Reads: []string{variable(), variable()}}
			}
			b.Code = append(b.Code, in)
		}
		b.Succs = []*Block{target()}
		if rng.IntN(4) > 0 {
			b.Code = append(b.Code, &Instr{Op: "if", Reads: []string{variable()}})
			b.Succs = append(b.Succs, target())
		}
	}
	return newFunc(blocks...)
}

// execute returns the first blocks that f runs and the values that it assigns.
// It reads variables by name, or if inSSA is set, through Args and phis.
func execute(f *Func, inSSA bool) (history []string) {
	variables, values := map[string]int{}, map[*Instr]int{}
	var from *Block
	for b := f.Blocks[0]; len(history) < 100; {
		history = append(history, b.Name)
		phis := map[*Instr]int{} // they assign in parallel
		for _, in := range b.Code {
			if in.Op == "phi" {
				phis[in] = values[in.Incoming[from]]
			}
		}
		next := b.Succs[0]
		for _, in := range b.Code {
			sum := in.Const + phis[in]
			for i, name := range in.Reads {
				if inSSA {
					sum += values[in.Args[i]]
				} else {
					sum += variables[name]
				}
			}
			variables[in.Dest], values[in] = sum, sum
			if in.Op == "add" {
				history = append(history, fmt.Sprint(sum))
			}
			if in.Op == "if" && sum == 0 {
				next = b.Succs[1]
			}
		}
		from, b = b, next
	}
	return history
}

func TestFoldingKeepsBehaviour(t *testing.T) {
	for seed := range uint64(2000) {
		f := randomFunc(rand.New(rand.NewPCG(seed, 0)))
		want := execute(f, false)
		f.toSSA(testVariables)
		f.foldBranches(testVariables, io.Discard)
		if got := execute(f, true); !slices.Equal(got, want) {
			t.Fatalf("seed %d: the function ran\n%v\nand now runs\n%v", seed, want, got)
		}
	}
}
