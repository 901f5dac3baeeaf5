// Package bitcode lets the commands read LLVM's bitcode wherever they read its text, by way of llvm-dis.
package bitcode

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"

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

// findTool searches once, however many files there are.
var findTool = sync.OnceValue(newestTool)

// newestTool returns the llvm-dis of the highest version on the PATH, since none reads the bitcode of a later one. It is "" if there is none.
func newestTool() (newest string) {
	name := regexp.MustCompile(`^llvm-dis(?:-(\d+))?(?:\.exe)?$`)
	highest := -1
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		if !filepath.IsAbs(folder) { // a folder of inputs must not supply programs
			continue
		}
		entries, _ := os.ReadDir(folder)
		for _, entry := range entries {
			match := name.FindStringSubmatch(entry.Name())
			if match == nil {
				continue
			}
			path, err := exec.LookPath(filepath.Join(folder, entry.Name()))
			if err != nil {
				continue
			}
			if version := versionOf(path, match[1]); version > highest {
				newest, highest = path, version
			}
		}
	}
	return newest
}

// versionOf asks the program, unless its name has a number. It returns 0 if that does not say.
func versionOf(path, number string) int {
	if number == "" {
		out, _ := exec.Command(path, "--version").Output()
		if match := regexp.MustCompile(`LLVM version (\d+)`).FindSubmatch(out); match != nil {
			number = string(match[1])
		}
	}
	version, _ := strconv.Atoi(number)
	return version
}
