package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"
)

const projectRounds = 2

// noPasses makes clang act as at -O2, but leave the IR as it is.
var noPasses = []string{"-O2", "-Xclang", "-disable-llvm-passes"}

// A project is some files that are all compiled alike.
type project struct {
	name     string
	compiler []string // with the project's own flags
	sources  []string
}

// unpackSources returns the folder of the sources that come from gcc-12-source.
func (w *workspace) unpackSources() string {
	folder := must(filepath.Abs(w.path("sources")))
	output("bench/programs/sources", folder)
	return folder
}

func (w *workspace) zlib() project {
	folder := filepath.Join(w.unpackSources(), "zlib")
	sources := slices.DeleteFunc(glob(folder, "*.c"), func(path string) bool {
		return slices.Contains([]string{"example.c", "minigzip.c"}, filepath.Base(path))
	})
	return project{"zlib", []string{"clang-22", "-w", "-std=gnu11", "-DHAVE_UNISTD_H"}, sources}
}

func (w *workspace) libiberty() project {
	folder := filepath.Join(w.unpackSources(), "libiberty")
	var sources []string
	for object := range strings.FieldsSeq(string(must(os.ReadFile(filepath.Join(folder, "required-list"))))) {
		sources = append(sources, filepath.Join(folder, baseName(object)+".c"))
	}
	compiler := []string{"clang-22", "-w", "-std=gnu11", "-DHAVE_CONFIG_H", "-D_GNU_SOURCE"}
	return project{"libiberty", append(compiler, "-I"+folder, "-I"+filepath.Join(folder, "../include")), sources}
}

func duktape() project {
	return project{"Duktape", []string{"clang-22", "-w"}, glob("/usr/share/duktape", "duktape.c")}
}

func googletest() project {
	const folder = "/usr/src/googletest/googletest"
	includesTheOthers := func(path string) bool { return baseName(path) == "gtest-all" }
	sources := slices.DeleteFunc(glob(folder, "src/*.cc"), includesTheOthers)
	return project{"googletest", []string{"clang++-22", "-w", "-I" + folder, "-I" + folder + "/include"}, sources}
}

func glob(folder, pattern string) []string {
	paths := must(filepath.Glob(filepath.Join(folder, pattern)))
	if len(paths) == 0 {
		log.Fatalf("%s has no %s", folder, pattern)
	}
	return paths
}

// baseName returns a file's name without its folder and extension.
func baseName(path string) string { return stem(filepath.Base(path)) }

// inParallel does the jobs in order, one on each core, as make -j does.
func inParallel(jobs []string, do func(job string)) {
	cores := make(chan struct{}, runtime.NumCPU())
	var running sync.WaitGroup
	for _, job := range jobs {
		cores <- struct{}{}
		running.Go(func() {
			do(job)
			<-cores
		})
	}
	running.Wait()
}

// frontEnd returns the command that prints the IR of a source, before any pass.
func (p project) frontEnd(source string) []string {
	return slices.Concat(p.compiler, noPasses, []string{"-S", "-emit-llvm", source, "-o", "-"})
}

// modulesOf returns the files of a project's IR, which it makes only once.
func (w *workspace) modulesOf(p project) (modules []string) {
	folder := must(filepath.Abs(w.path(p.name)))
	must(0, os.MkdirAll(folder, 0o777))
	moduleOf := func(source string) string { return filepath.Join(folder, baseName(source)+".ll") }
	inParallel(p.sources, func(source string) {
		if isStale(moduleOf(source), source) {
			must(0, os.WriteFile(moduleOf(source), pipe(p.frontEnd(source)), 0o666))
		}
	})
	for _, source := range p.sources {
		modules = append(modules, moduleOf(source))
	}
	return modules
}

// projectsSuite times whole builds, from the sources to the objects.
func projectsSuite(w *workspace) {
	objects := w.path("objects")
	must(0, os.MkdirAll(objects, 0o777))
	header("Project", "Files", "`idom cc`, s", "`clang -O2`, s", "`clang -O1`, s", "`clang -O0`, s", "Times as fast as `-O2`")
	edited, cache := duktape(), must(os.MkdirTemp("", "idom-cache-"))
	defer os.RemoveAll(cache)
	edited.name, edited.compiler = "Duktape, after an edit", append(edited.compiler, "-I"+filepath.Dir(edited.sources[0]))
	for _, p := range []project{w.zlib(), w.libiberty(), googletest(), duktape(), edited} {
		with := func(level string, compiler ...string) func(string) {
			return func(source string) {
				pipe(slices.Concat(compiler, p.compiler[1:], []string{level, "-c", source, "-o", filepath.Join(objects, baseName(source)+".o")}))
			}
		}
		clang := p.compiler[0]
		throughIdom := with("-O2", "env", "IDOM_CC="+clang, "IDOM_CACHE=off", w.idom, "cc")
		if p.name == edited.name { // the first turn fills the cache
			withCache := with("-O2", "env", "IDOM_CC="+clang, "IDOM_CACHE="+cache, w.idom, "cc")
			throughIdom = func(source string) { withCache(editDuktape(source, objects)) }
		}
		best := p.bestBuildTimes(throughIdom, with("-O2", clang), with("-O1", clang), with("-O0", clang))
		row(p.name, fmt.Sprint(len(p.sources)), figure(best[0]), figure(best[1]), figure(best[2]), figure(best[3]), figure(best[1]/best[0]))
	}
}

// editDuktape returns a copy of the source in which one function prints a string that no other copy has.
func editDuktape(source, folder string) string {
	before, after, found := strings.Cut(string(must(os.ReadFile(source))), "void duk_gc(duk_hthread *thr, duk_uint_t flags) {")
	if !found {
		log.Fatalf("%s has no duk_gc", source)
	}
	path := filepath.Join(folder, filepath.Base(source))
	text := fmt.Sprintf(`%svoid duk_gc(duk_hthread *thr, duk_uint_t flags) { puts("%d");%s`, before, time.Now().UnixNano(), after)
	must(0, os.WriteFile(path, []byte("int puts(const char *);\n"+text), 0o666))
	return path
}

// bestBuildTimes lets some ways of compiling a source take turns, and returns each one's least wall time in seconds.
func (p project) bestBuildTimes(ways ...func(source string)) (best []float64) {
	times := make([]sample, len(ways))
	for range projectRounds {
		for i, compile := range ways {
			began := time.Now()
			inParallel(p.sources, compile)
			times[i] = append(times[i], time.Since(began).Seconds())
		}
	}
	for _, seconds := range times {
		best = append(best, slices.Min(seconds))
	}
	return best
}
