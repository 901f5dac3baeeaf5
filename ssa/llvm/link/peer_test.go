package link_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/link"
)

func pick(r *rand.Rand, words ...string) string { return words[r.IntN(len(words))] }

// randomSymbol returns a function or a variable whose value tells the module that it came from.
func randomSymbol(r *rand.Rand, name, comdat string, value int) string {
	isFunction := strings.HasSuffix(name, "f")
	linkage := pick(r, "", "private", "internal", "available_externally", "linkonce", "linkonce_odr",
		"weak", "weak_odr", "common", "external", "extern_weak")
	if comdat != "" { // LLVM treats a comdat's strong and local members in other ways than linkers do
		linkage = pick(r, "linkonce", "linkonce_odr", "weak", "weak_odr")
	}
	visibility := pick(r, "", "", "hidden", "protected")
	if llvm.Linkage(linkage).IsLocal() {
		visibility = ""
	}
	address := pick(r, "", "unnamed_addr", "local_unnamed_addr")
	if linkage == "available_externally" {
		value = 7
	}
	isDeclaration := strings.HasPrefix(linkage, "extern")
	switch {
	case isFunction && isDeclaration:
		return fmt.Sprintf("declare %s %s i32 @%s() %s\n", linkage, visibility, name, address)
	case isFunction:
		linkage = strings.Replace(linkage, "common", "weak", 1)
		return fmt.Sprintf("define %s %s i32 @%s() %s %s { ret i32 %d }\n",
			linkage, visibility, name, address, comdat, value)
	}
	t := pick(r, "i8", "i16", "i32")
	contents := fmt.Sprint(pick(r, "global ", "constant "), t, " ", value)
	switch {
	case isDeclaration:
		contents = pick(r, "global ", "constant ") + t
	case linkage == "available_externally": // any of these may win
		contents = "global i8 7"
	case linkage == "common":
		contents = fmt.Sprintf("global %s 0, align %d", t, 1<<r.IntN(5))
	case comdat != "":
		contents += ", " + comdat
	}
	return fmt.Sprintf("@%s = %s %s %s %s\n", name, linkage, visibility, address, contents)
}

// randomPair returns two modules that each have a variable and a function, perhaps in
// a comdat. Each also has a list of both, since llvm-link drops much that is unused.
func randomPair(r *rand.Rand, name string) (modules [2]string) {
	selection := pick(r, "", "", "", "any", "any", "largest", "samesize", "exactmatch")
	for i := range modules {
		comdat := ""
		if selection != "" && r.IntN(5) > 0 {
			modules[i] = fmt.Sprintf("$%s = comdat %s\n", name, selection)
			comdat = "comdat($" + name + ")"
		}
		modules[i] += randomSymbol(r, name, comdat, i+1) + randomSymbol(r, name+"f", comdat, i+1)
		modules[i] += fmt.Sprintf("@%[1]s.uses%[2]d = global [2 x ptr] [ptr @%[1]s, ptr @%[1]sf]\n", name, i)
	}
	return modules
}

// outcome describes what the lists of a random pair lead to.
func outcome(m *llvm.Module, name string) (text string) {
	for i := range 4 {
		s := m.Lookup(fmt.Sprint(name, ".uses", i/2)).Initializer().Elem(i % 2).Symbol()
		p, value := s.Properties(), s.Initializer()
		if s.Func() != nil {
			value = s.Func().Entry().Terminator().Operand(0)
		}
		if p.Comdat != "" { // llvm-link lets an explicit instance become discardable
			p.Linkage = llvm.Linkage(strings.Replace(string(p.Linkage), "linkonce", "weak", 1))
		}
		t := s.Type()
		if s.IsDeclaration() { // llvm-link lets a weak reference outweigh a later strong one, as no linker does
			p.Linkage, t = "", nil
		}
		text += fmt.Sprintln(t, value, p.Linkage, p.Visibility, p.UnnamedAddr, p.Constant, p.Align, p.Comdat)
	}
	return text
}

func llvmLink(t *testing.T, modules [2]string) ([]byte, error) {
	args, folder := []string{"-S"}, t.TempDir()
	for i, text := range modules {
		args = append(args, filepath.Join(folder, fmt.Sprint(i, ".ll")))
		if err := os.WriteFile(args[i+1], []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return exec.CommandContext(t.Context(), testenv.Tool(t, "llvm-link-22"), args...).CombinedOutput()
}

func TestAgreesWithLLVMLink(t *testing.T) {
	testenv.Tool(t, "llvm-link-22")
	r := rand.New(rand.NewPCG(*seed, 1))
	var all [2]strings.Builder // the pairs that link, so that one run of the peer does for them all
	pairs := map[string][2]string{}
	refusals := testenv.Sample(3, 30)
	for i := range testenv.Sample(300, 3000) {
		name := fmt.Sprint("s", i)
		pair := randomPair(r, name)
		if _, err := link.Link(parseAll(t, pair[:]...)...); err == nil {
			pairs[name] = pair
			all[0].WriteString(pair[0])
			all[1].WriteString(pair[1])
		} else if refusals--; refusals >= 0 {
			if _, theirs := llvmLink(t, pair); theirs == nil {
				t.Errorf("only idom says %v of\n%s--\n%s", err, pair[0], pair[1])
			}
		}
	}
	modules := [2]string{all[0].String(), all[1].String()}
	text, err := llvmLink(t, modules)
	if err != nil {
		t.Fatalf("%v: %.2000s", err, text)
	}
	theirs, ours := parseAll(t, text)[0], parseAll(t, written(t, mustLink(t, parseAll(t, modules[:]...)...)))[0]
	for name, pair := range pairs {
		if got, want := outcome(ours, name), outcome(theirs, name); got != want {
			t.Errorf("%s--\n%sgives\n%swant\n%s", pair[0], pair[1], got, want)
		}
	}
}
