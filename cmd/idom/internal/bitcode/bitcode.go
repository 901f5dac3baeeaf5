// Package bitcode lets the commands read LLVM's bitcode wherever they read its text, by way of llvm-dis.
package bitcode

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"

	"github.com/idom-go/idom/cmd/idom/internal/llvmtool"
	"github.com/idom-go/idom/internal/textfile"
)

// Read is [textfile.Read], but gives the text of a module for its bitcode.
func Read(path string) ([]byte, error) {
	data, err := textfile.Read(path)
	if err != nil || !isBitcode(data) {
		return data, err
	}
	text, err := disassemble(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", textfile.Name(path), err)
	}
	return text, nil
}

// isBitcode knows the bare form, and the wrapper that Apple's targets have.
func isBitcode(data []byte) bool {
	return bytes.HasPrefix(data, []byte("BC\xC0\xDE")) || bytes.HasPrefix(data, []byte("\xDE\xC0\x17\x0B"))
}

var errNoTool = errors.New("this is LLVM bitcode, and no llvm-dis is on the PATH to read it; install LLVM, as with 'apt install llvm-22'")

func disassemble(data []byte) ([]byte, error) {
	tool := findTool()
	if tool == "" {
		return nil, errNoTool
	}
	// Given several modules, llvm-dis writes a file for each where it runs.
	scratch, err := os.MkdirTemp("", "idom-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)

	var messages bytes.Buffer
	cmd := exec.Command(tool, "-o", "-")
	cmd.Dir, cmd.Stdin, cmd.Stderr = scratch, bytes.NewReader(data), &messages
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	text, readErr := io.ReadAll(io.LimitReader(out, textfile.MaxSize+1))
	if len(text) > textfile.MaxSize {
		readErr = fmt.Errorf("its text is larger than the limit of %d MiB", textfile.MaxSize>>20)
		cmd.Process.Kill()
	}
	if err := cmd.Wait(); err != nil && readErr == nil {
		first, _, _ := strings.Cut(strings.TrimSpace(messages.String()+"\n"+err.Error()), "\n")
		_, cause, _ := strings.Cut(first, "error: ")
		return nil, fmt.Errorf("%s cannot read the bitcode: %s", filepath.Base(tool), cmp.Or(cause, first))
	}
	if len(text) == 0 && readErr == nil {
		return nil, errors.New("the bitcode holds several modules, or none; llvm-modextract takes one out")
	}
	return text, readErr
}

// findTool searches once, however many files there are. No llvm-dis reads the bitcode of a later one.
var findTool = sync.OnceValue(newestTool)

func newestTool() string { return llvmtool.Newest("llvm-dis", math.MaxInt) }
