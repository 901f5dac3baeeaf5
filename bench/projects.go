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
	header("Project", "Files", "idom, s", "`clang -O2`, s", "`clang -O1`, s",
		"Times as fast as `-O2`", "Times as fast as `-O1`")
	for _, p := range []project{w.zlib(), w.libiberty(), duktape(), googletest()} {
		object := func(source string) string { return filepath.Join(objects, baseName(source)+".o") }
		throughIdom := func(source string) {
			backEnd := slices.Concat(p.compiler[:1], noPasses, []string{"-c", "-x", "ir", "-", "-o", object(source)})
			pipe(p.frontEnd(source), []string{w.idom, "opt", "-O2"}, backEnd)
		}
		withClang := func(level string) func(string) {
			return func(source string) {
				pipe(slices.Concat(p.compiler, []string{level, "-c", source, "-o", object(source)}))
			}
		}
		best := p.bestBuildTimes(throughIdom, withClang("-O2"), withClang("-O1"))
		ours, o2, o1 := best[0], best[1], best[2]
		row(p.name, fmt.Sprint(len(p.sources)), figure(ours), figure(o2), figure(o1), figure(o2/ours), figure(o1/ours))
	}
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
