package main

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/idom-go/idom/internal/test/shapes"
)

// Each shape repeats one step to make a huge C function, as code generators do.
// In a step, {i} is its number, {bit} that modulo 31, and {other} a step nearby.
var bigShapes = []struct{ name, step string }{
	{"chain", "if (x >> {bit} & 1) f = 1, x += {i}; else f = 0; if (f) a += x; else a ^= {i};"},
	{"loops", "for (f = 0; f < (x & 3); f++) a += x * {i}; x += a;"},
	{"vars", "unsigned v{i} = a; if (x >> {bit} & 1) v{i} += {i}; a ^= v{i} * 3; x += 7;"},
	{"states", "s{i}: a = a * 31 + {i}; x = x * 5 + 1; if (!--f) goto done; if (x & 64) goto s{other};"},
}

func (w *workspace) bigFunction(name, step string, steps int) string {
	var c strings.Builder
	c.WriteString("unsigned big(unsigned x) {\nunsigned a = 0, f = 1000000;\n")
	for i := range steps {
		fmt.Fprintln(&c, strings.NewReplacer("{i}", fmt.Sprint(i), "{bit}", fmt.Sprint(i%31), "{other}", fmt.Sprint(i^2)).Replace(step))
	}
	source, module := w.path("big.c"), w.path(fmt.Sprintf("%s-%d.ll", name, steps))
	must(0, os.WriteFile(source, []byte(c.String()+"done: return a;\n}\n"), 0o666))
	output("clang-22", "-w", "-S", "-emit-llvm", "-O0", "-Xclang", "-disable-O0-optnone", source, "-o", module)
	return module
}

// bigModule returns duk.ll with its functions repeated under new names.
func (w *workspace) bigModule(megabytes int) string {
	text := must(os.ReadFile(filepath.Join(w.corpus, "duk.ll")))
	definitions := bytes.Join(regexp.MustCompile(`(?ms)^define .*?^}\n`).FindAll(text, -1), nil)
	name := regexp.MustCompile(`(?m)^(define )(?:internal )?([^@]*@)`) // or globaldce would drop the copies unread
	for n := 0; len(text) < megabytes*1e6; n++ {
		text = append(text, name.ReplaceAll(definitions, fmt.Appendf(nil, "${1}${2}copy%d.", n))...)
	}
	path := w.path(fmt.Sprintf("module-%d.ll", megabytes))
	must(0, os.WriteFile(path, text, 0o666))
	return path
}

func (w *workspace) optCommand(passes, path string) []string {
	return []string{w.idom, "opt", "-passes=" + passes, path, "-o", os.DevNull}
}

func growthHeader() { header("Input, small and large", "MB", "ms", "Growth", "MiB", "Growth") }

func (w *workspace) compareGrowth(label, passes, small, large string) {
	seconds := bestTimes(3, w.optCommand(passes, small), w.optCommand(passes, large))
	memory := []float64{w.peakMiB(w.optCommand(passes, small)), w.peakMiB(w.optCommand(passes, large))}
	size := func(path string) string { return figure(float64(must(os.Stat(path)).Size()) / 1e6) }
	row(label, size(small)+", "+size(large), figure(1000*seconds[0])+", "+figure(1000*seconds[1]), figure(seconds[1]/seconds[0]),
		figure(memory[0])+", "+figure(memory[1]), figure(memory[1]/memory[0]))
}

const level = "default<O2>"

// scaleSuite measures how all of -O2 grows with its input.
func scaleSuite(w *workspace) {
	growthHeader()
	compare := func(label, small, large string) { w.compareGrowth(label, level, small, large) }
	for _, shape := range bigShapes {
		compare(shape.name+", 1,000 and 10,000 steps", w.bigFunction(shape.name, shape.step, 1000), w.bigFunction(shape.name, shape.step, 10_000))
	}
	compare("copies of Duktape", w.bigModule(20), w.bigModule(200))
	for _, shape := range shapes.All {
		w.compareShape(shape, level)
	}
	w.compareSources()
}

// sourcesSuite is the part of scaleSuite that front ends compile.
func sourcesSuite(w *workspace) {
	growthHeader()
	w.compareSources()
}

func (w *workspace) compareSources() {
	for _, source := range shapes.Sources {
		for _, flag := range []string{"", " -g"} {
			label := fmt.Sprintf("%s%s, n = %d", source.Name, flag, 10*source.N)
			small := w.sourceModule(source, source.N, flag != "")
			w.compareGrowth(label, level, small, w.sourceModule(source, 10*source.N, flag != ""))
		}
	}
}

// sourceModule compiles a program only once, since that takes longer than to measure it.
func (w *workspace) sourceModule(source shapes.Source, n int, debug bool) string {
	path := w.path(fmt.Sprintf("%s-%08x-%t.ll", source.Name, crc32.ChecksumIEEE(source.Text(n)), debug))
	if _, err := os.Stat(path); err != nil {
		must(0, os.WriteFile(path+".new", must(source.Module(n, debug)), 0o666))
		must(0, os.Rename(path+".new", path))
	}
	return path
}
