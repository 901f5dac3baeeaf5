package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/idom-go/idom/internal/test/testenv"
)

// A result is one line of any analysis command's JSON.
type result struct {
	Func        string
	Idom, Ipdom map[string]string // null is ""
	DF          map[string][]string
	Reducible   bool
	Loops       []struct {
		Headers, Blocks []string
		Natural         bool
		Parent          *int
	}
}

func analyse(t *testing.T, command string, args ...string) (results []result) {
	t.Helper()
	out, err := exec.Command("idom", append([]string{command, "-json"}, args...)...).Output()
	if exit, ok := err.(*exec.ExitError); err != nil && (!ok || exit.ExitCode() != 1) {
		t.Fatalf("idom %s %v: %v", command, args, err)
	}
	for line := range bytes.Lines(out) {
		results = append(results, result{})
		if err := json.Unmarshal(line, &results[len(results)-1]); err != nil {
			t.Fatal(err)
		}
	}
	return results
}

// Facts about one function are sorted lines, so that both sides can be compared.
type facts []string

func (f *facts) add(words ...any) { *f = append(*f, fmt.Sprintln(words...)) }

func sortedWords(words []string) []string { return slices.Sorted(slices.Values(words)) }

var blockName = regexp.MustCompile(`%("[^"]*"|[-\w.$]+)`)

func blockNames(line string) (names []string) {
	for _, match := range blockName.FindAllStringSubmatch(line, -1) {
		names = append(names, strings.Trim(match[1], `"`))
	}
	return names
}

func ourParents(parents map[string]string) (f facts) {
	for b, parent := range parents {
		f.add(b, "under", parent)
	}
	return f
}

func llvmsParents(text string) (f facts) {
	path := []string{""}
	for _, match := range regexp.MustCompile(`(?m)^ +\[(\d+)\] (.*)`).FindAllStringSubmatch(text, -1) {
		level, _ := strconv.Atoi(match[1])
		name := append(blockNames(match[2]), "")[0]
		path = append(path[:level], name)
		if name != "" {
			f.add(name, "under", path[level-1])
		}
	}
	return f
}

func ourFrontiers(r result) (f facts) {
	for b, frontier := range r.DF {
		f.add(b, sortedWords(frontier))
	}
	return f
}

func llvmsFrontiers(text string) (f facts) {
	for line := range strings.Lines(text) {
		if names := blockNames(line); strings.Contains(line, "DomFrontier") {
			f.add(names[0], sortedWords(names[1:]))
		}
	}
	return f
}

// ourNaturalLoops gives each natural loop with all its blocks and its depth among such loops.
func ourNaturalLoops(r result) (f facts) {
	blocks, depths := make([][]string, len(r.Loops)), make([]int, len(r.Loops))
	for i, l := range r.Loops {
		for around := &i; around != nil; around = r.Loops[*around].Parent {
			blocks[*around] = append(blocks[*around], l.Blocks...)
			if r.Loops[*around].Natural {
				depths[i]++
			}
		}
	}
	for i, l := range r.Loops {
		if l.Natural {
			f.add(depths[i], l.Headers[0], sortedWords(blocks[i]))
		}
	}
	return f
}

func llvmsLoops(text string) (f facts) {
	for _, match := range regexp.MustCompile(`Loop at depth (\d+) containing: (.*)`).FindAllStringSubmatch(text, -1) {
		names := blockNames(match[2])
		f.add(match[1], names[0], sortedWords(names))
	}
	return f
}

var twoEntries = regexp.MustCompile(`entries\([^) ]+ `)

var comparisons = []struct {
	command, printer, heading string
	ours                      func(result) facts
	llvms                     func(string) facts
}{
	{"dom", "domtree", "DominatorTree for function", func(r result) facts { return ourParents(r.Idom) }, llvmsParents},
	{"postdom", "postdomtree", "PostDominatorTree for function", func(r result) facts { return ourParents(r.Ipdom) }, llvmsParents},
	{"df", "domfrontier", "DominanceFrontier for function", ourFrontiers, llvmsFrontiers},
	{"loops", "loops", "Loop info for function", ourNaturalLoops, llvmsLoops},
	{"reducible", "cycles", "CycleInfo for function",
		func(r result) facts { return facts{fmt.Sprint(r.Reducible)} },
		func(text string) facts { return facts{fmt.Sprint(!twoEntries.MatchString(text))} }},
}

// hasEndlessLoop reports whether LLVM's post-dominator tree has a root that is
// in a cycle. LLVM picks those by another rule.
func hasEndlessLoop(tree, cycles string) bool {
	_, roots, _ := strings.Cut(tree, "\nRoots:")
	inCycles := strings.Fields(strings.NewReplacer("(", " ", ")", " ").Replace(cycles))
	return slices.ContainsFunc(blockNames(roots), func(root string) bool { return slices.Contains(inCycles, root) })
}

func TestAnalysesEqualLLVMs(t *testing.T) {
	testenv.Long(t)
	opt := testenv.Tool(t, "opt-22")
	paths, _ := filepath.Glob(filepath.Join(testenv.Corpus(t), "*.ll"))
	if len(paths) == 0 {
		t.Fatal("the corpus is empty")
	}
	for _, original := range paths {
		t.Run(filepath.Base(original), func(t *testing.T) {
			t.Parallel()
			// LLVM goes through the whole module to print one unnamed block.
			path := filepath.Join(t.TempDir(), "named.ll")
			if out, err := exec.Command(opt, "-S", "-passes=instnamer", original, "-o", path).CombinedOutput(); err != nil {
				t.Fatalf("%v\n%.500s", err, out)
			}
			printed := map[string][]string{}
			for _, c := range comparisons {
				out, err := exec.Command(opt, "-disable-output", "-passes=print<"+c.printer+">", path).CombinedOutput()
				if err != nil {
					t.Fatalf("%v\n%.500s", err, out)
				}
				printed[c.command] = strings.Split(string(out), c.heading)[1:]
			}
			for _, c := range comparisons {
				results := analyse(t, c.command, path)
				if len(results) != len(printed[c.command]) {
					t.Fatalf("%s: %d functions, LLVM has %d", c.command, len(results), len(printed[c.command]))
				}
				for i, text := range printed[c.command] {
					if c.command == "postdom" && hasEndlessLoop(text, printed["reducible"][i]) {
						continue
					}
					if diff := cmp.Diff(sortedWords(c.llvms(text)), sortedWords(c.ours(results[i]))); diff != "" {
						t.Fatalf("%s of %s, -LLVM +idom:\n%s", c.command, results[i].Func, diff)
					}
				}
			}
		})
	}
}

func TestWhichOfTheCorpusIsReducible(t *testing.T) {
	for name, want := range map[string]bool{"duk": true, "json": true, "lexer": false, "scanner": false, "stb": false, "duk-O2": false} {
		results := analyse(t, "reducible", filepath.Join(testenv.Corpus(t), name+".ll"))
		if got := !slices.ContainsFunc(results, func(r result) bool { return !r.Reducible }); got != want {
			t.Errorf("%s.ll reducible: %v", name, got)
		}
	}
}

func TestPublicGraphs(t *testing.T) {
	for name, vertices := range map[string]int{"rome99.gr": 3353, "p2p-Gnutella25.txt": 22687, "s38584.txt": 20719, "foodweb-baydry.konect": 128} {
		if got := analyse(t, "postdom", filepath.Join(testenv.Shared(t), "graphs", name)); len(got[0].Ipdom) != vertices {
			t.Errorf("%s has %d vertices, want %d", name, len(got[0].Ipdom), vertices)
		}
	}
}
