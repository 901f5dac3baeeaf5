package words

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
)

func TestWholeWordsAndHints(t *testing.T) {
	const list List = "alignstack align noinline nounwind zeroext"
	for word, want := range map[string]bool{"align": true, "zeroext": true, "nounwin": false, "stack": false, "": false} {
		if list.Has(word) != want {
			t.Errorf("Has(%q) is not %v", word, want)
		}
	}
	for wrong, want := range map[string]string{"nounwnd": "; did you mean nounwind?", "NoInline": "; did you mean noinline?", "quick": ""} {
		if got := list.Hint(wrong); got != want {
			t.Errorf("Hint(%q) = %q, want %q", wrong, got, want)
		}
	}
}

// LLVM names a field that it does not know before it looks at the value.
func TestLLVMKnowsEachField(t *testing.T) {
	testenv.Long(t)
	isRefused := func(kind, field string) bool {
		cmd := exec.Command(testenv.Tool(t, "llvm-as-22"), "-o", os.DevNull)
		cmd.Stdin = strings.NewReader(fmt.Sprintf("!0 = distinct !%s(%s: null)", kind, field))
		message, _ := cmd.CombinedOutput()
		return strings.Contains(string(message), "invalid field") || strings.Contains(string(message), "expected metadata type")
	}
	for kind, names := range fields {
		for field := range strings.FieldsSeq(string(names)) {
			if isRefused(kind, field) {
				t.Errorf("%s has no field %s", kind, field)
			}
		}
	}
	if !isRefused("DIFile", "line") {
		t.Error("LLVM's refusal was not recognised")
	}
}
