package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

var record = flag.String("record", "", "renew "+releasedRuns+" with the released `binary`, given by its full path")

const (
	releasedRuns   = "testdata/released/runs.jsonl"
	releasedInputs = "testdata/released/inputs.txtar"
)

// A releasedRun is a command line and what a script could rely on from it.
// Text for people is left out, because it may be reworded.
type releasedRun struct {
	Args   string   `json:"args"`
	Stdin  string   `json:"stdin,omitempty"` // the name of an input
	Status int      `json:"status"`
	Flags  []string `json:"flags,omitempty"` // those that the help lists
	JSON   []any    `json:"json,omitempty"`  // the lines of standard output
}

func TestReleasedCommandLines(t *testing.T) {
	dir := unpack(t, releasedInputs)
	text, err := os.ReadFile(releasedRuns)
	if err != nil {
		t.Fatal(err)
	}
	var renewed bytes.Buffer
	for line := range bytes.Lines(text) {
		var want releasedRun
		if err := json.Unmarshal(line, &want); err != nil {
			t.Fatalf("%v in %s", err, line)
		}
		if *record != "" {
			json.NewEncoder(&renewed).Encode(want.repeat(t, *record, dir))
			continue
		}
		got := want.repeat(t, "idom", dir)
		if got.Status != want.Status {
			t.Errorf("idom %s: exit status %d, but the release gives %d", want.Args, got.Status, want.Status)
		}
		for _, name := range want.Flags {
			if !slices.Contains(got.Flags, name) {
				t.Errorf("idom %s: the released flag %s is gone", want.Args, name)
			}
		}
		if !extends(got.JSON, want.JSON) {
			t.Errorf("idom %s prints\n%v\nbut the release prints\n%v", want.Args, got.JSON, want.JSON)
		}
	}
	if *record != "" {
		if err := os.WriteFile(releasedRuns, renewed.Bytes(), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// unpack writes the files of an archive to a new folder and returns that.
func unpack(t *testing.T, path string) string {
	t.Helper()
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	files, err := txtar.FS(archive)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	return dir
}

var flagInHelp = regexp.MustCompile(`(?m)^  (-[\w-]+)`)

// repeat runs the command line of r with the given binary, in dir.
func (r releasedRun) repeat(t *testing.T, binary, dir string) releasedRun {
	t.Helper()
	args := strings.Fields(r.Args)
	cmd := exec.Command(binary, args...)
	var stderr bytes.Buffer
	cmd.Dir, cmd.Stderr = dir, &stderr
	if r.Stdin != "" {
		file, err := os.OpenInRoot(dir, r.Stdin)
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		cmd.Stdin = file
	}
	stdout, err := cmd.Output()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatal(err)
	}
	got := releasedRun{Args: r.Args, Stdin: r.Stdin, Status: cmd.ProcessState.ExitCode()}
	if slices.Contains(args, "-h") {
		for _, match := range flagInHelp.FindAllStringSubmatch(string(stdout)+stderr.String(), -1) {
			got.Flags = append(got.Flags, match[1])
		}
	}
	for line := range bytes.Lines(stdout) {
		var object map[string]any
		if json.Unmarshal(line, &object) == nil {
			got.JSON = append(got.JSON, withoutTimes(object, false))
		}
	}
	return got
}

// withoutTimes zeroes the numbers under the keys that end in "seconds", since
// they differ from run to run.
func withoutTimes(value any, isTime bool) any {
	switch value := value.(type) {
	case map[string]any:
		for key, member := range value {
			value[key] = withoutTimes(member, isTime || strings.HasSuffix(key, "seconds"))
		}
	case []any:
		for i, element := range value {
			value[i] = withoutTimes(element, isTime)
		}
	case float64:
		if isTime {
			return 0.0
		}
	}
	return value
}

// extends reports whether got equals want but for further keys in its objects,
// which break no script.
func extends(got, want any) bool {
	switch want := want.(type) {
	case map[string]any:
		object, isObject := got.(map[string]any)
		for key, member := range want {
			if other, has := object[key]; !has || !extends(other, member) {
				return false
			}
		}
		return isObject
	case []any:
		list, isList := got.([]any)
		return isList && slices.EqualFunc(list, want, extends)
	}
	return got == want
}
