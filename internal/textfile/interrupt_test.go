//go:build unix

package textfile

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

// The test runs itself again, as a process that stalls half-way through a file.
func TestSignalLeavesNoDraft(t *testing.T) {
	if path := os.Getenv("STALL_WRITING"); path != "" {
		Replace(path, func(w io.Writer) error {
			io.WriteString(w, "half")
			fmt.Println("stalled")
			_, err := io.ReadAll(os.Stdin)
			return err
		})
		return
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "out")
	os.WriteFile(path, []byte("old"), 0o666)
	child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), "STALL_WRITING="+path)
	child.StdinPipe()
	out, _ := child.StdoutPipe()
	if err := child.Start(); err != nil {
		t.Fatal(err)
	}
	bufio.NewReader(out).ReadString('\n')
	child.Process.Signal(syscall.SIGTERM)
	child.Wait()
	got, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(dir); string(got) != "old" || len(files) != 1 || child.ProcessState.ExitCode() != 143 {
		t.Errorf("contents %q, files %v, %v", got, files, child.ProcessState)
	}
}
