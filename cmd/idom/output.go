package main

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"github.com/idom-go/idom/internal/textfile"
)

// writeWhole gives a file, or standard output for "-", all that produce writes, or nothing if that fails.
func writeWhole(command, path string, sizeHint int, produce func(io.Writer) error) error {
	if path != "-" {
		return textfile.Replace(path, produce)
	}
	// The next program in a pipe could take half a module for a whole one.
	held := bytes.NewBuffer(make([]byte, 0, sizeHint))
	if err := produce(held); err != nil {
		return err
	}
	if _, err := held.WriteTo(os.Stdout); err != nil {
		return fmt.Errorf("idom %s: %w", command, err)
	}
	return nil
}
