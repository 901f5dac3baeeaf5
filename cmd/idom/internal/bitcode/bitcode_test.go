package bitcode

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestTheNewestToolIsUsed(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-ins are shell scripts")
	}
	folder := t.TempDir()
	input := filepath.Join(folder, "a.bc")
	write := func(name, text string, mode os.FileMode) {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), mode); err != nil {
			t.Fatal(err)
		}
	}
	write("a.bc", "BC\xC0\xDE", 0o666)
	t.Setenv("PATH", folder)
	remembered := findTool
	findTool = newestTool // each step changes what is on the PATH
	t.Cleanup(func() { findTool = remembered })
	for _, step := range []struct {
		name, script string
		mode         os.FileMode
		want         string
	}{
		{"llvm-dis-40", "echo cannot be run", 0o666, "a.bc: this is LLVM bitcode, and no llvm-dis is on the PATH"},
		{"llvm-dis-9", "echo nine", 0o777, "nine"},
		{"llvm-dis-19", "echo nineteen", 0o777, "nineteen"},
		{"llvm-dis-old", "echo no version", 0o777, "nineteen"},
		{"llvm-dis", "echo LLVM version 21.1.0", 0o777, "LLVM version 21"},
		{"llvm-dis-22", "echo 'llvm-dis: error: Invalid record' >&2; exit 1", 0o777, "a.bc: llvm-dis-22 cannot read the bitcode: Invalid record"},
	} {
		write(step.name, "#!/bin/sh\n"+step.script+"\n", step.mode)
		text, err := Read(input)
		if got := fmt.Sprint(string(text), err); !strings.Contains(got, step.want) {
			t.Errorf("with %s: got %s, want %s", step.name, got, step.want)
		}
	}
}
