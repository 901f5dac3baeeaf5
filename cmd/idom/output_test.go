package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Every released command line that prints something is tried on a full disk.
func TestFailedWritesAreErrors(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip("this system has no /dev/full")
	}
	defer full.Close()
	dir := unpack(t, releasedInputs)
	text, err := os.ReadFile(releasedRuns)
	if err != nil {
		t.Fatal(err)
	}
	lines := []string{"help opt", "study -seeds 1 rings.csv tangle.dot", "structure -wat sample.ll", "view tangle.dot"}
	for line := range bytes.Lines(text) {
		var run releasedRun
		if err := json.Unmarshal(line, &run); err != nil {
			t.Fatal(err)
		}
		if run.Stdin == "" {
			lines = append(lines, run.Args)
		}
	}
	for _, line := range lines {
		command := func() *exec.Cmd {
			cmd := exec.Command("idom", strings.Fields(line)...)
			cmd.Dir = dir
			return cmd
		}
		var stderr strings.Builder
		cmd := command()
		cmd.Stdout, cmd.Stderr = full, &stderr
		if cmd.Run(); cmd.ProcessState.ExitCode() == 2 && strings.Contains(stderr.String(), "no space left") {
			continue
		}
		if printed, _ := command().Output(); len(printed) > 0 {
			t.Errorf("idom %s: %v, and the message %q", line, cmd.ProcessState, &stderr)
		}
	}
}
