package testenv

import (
	"bytes"
	"os/exec"
	"testing"
)

// Run runs a program, which must succeed, on some standard input. It returns what that printed.
func Run(t testing.TB, stdin []byte, name string, args ...string) (stdout, stderr []byte) {
	t.Helper()
	var out, errs bytes.Buffer
	cmd := exec.CommandContext(t.Context(), Tool(t, name), args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(stdin), &out, &errs
	if err := cmd.Run(); err != nil {
		t.Fatalf("%s: %v\n%.2000s", cmd, err, &errs)
	}
	return out.Bytes(), errs.Bytes()
}
