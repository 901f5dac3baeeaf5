package attr

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
)

func TestEachAttributeIsListedOnce(t *testing.T) {
	seen := map[string]bool{}
	for _, row := range table {
		for name := range strings.FieldsSeq(row.names) {
			if seen[name] {
				t.Errorf("%s is listed twice", name)
			}
			seen[name] = true
		}
	}
}

func TestMemory(t *testing.T) {
	for argument, want := range map[string]Summary{
		"none":                         Memory,
		"read":                         NoWrite,
		"argmem : write":               NoRead | ArgMemOnly,
		"read, argmem: readwrite":      0,
		"argmem: read, errnomem: none": NoWrite | ArgMemOnly,
		"; argmem:\n read":             NoWrite,
		"argmem: later":                ArgMemOnly,
	} {
		if got := OfWord("memory", argument); got != want|StatesMemory {
			t.Errorf("memory(%s) says %b, want %b", argument, got, want|StatesMemory)
		}
	}
	if got := OfWord("readnone", "").With(OfWord("memory", "read")); got&Memory != NoWrite {
		t.Errorf("readnone with memory(read) says %b", got)
	}
}

func TestClash(t *testing.T) {
	has := func(name string) bool { return name == "readonly" || name == "writeonly" }
	if !slices.Equal(Clash(OnParam, has), []string{"readonly", "writeonly"}) || Clash(OnFunc, has) != nil {
		t.Error("readonly and writeonly must clash on a parameter, and only there")
	}
}

func TestEachAttributeOfLLVMIsKnown(t *testing.T) {
	folder, _ := testenv.Run(t, nil, "llvm-config-22", "--includedir")
	table, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(folder)), "llvm/IR/Attributes.inc"))
	if err != nil {
		testenv.Missing(t, "llvm-22-dev is not installed")
	}
	matches := regexp.MustCompile(`(?m)^ATTRIBUTE_ENUM\(\w+, ?(\w+)\)`).FindAllSubmatch(table, -1)
	for _, match := range matches {
		if !Named(string(match[1])).Known() {
			t.Errorf("%s is missing", match[1])
		}
	}
	if len(matches) < 80 {
		t.Errorf("LLVM's table has only %d attributes", len(matches))
	}
}
