package main

import (
	"fmt"
	"os"

	"github.com/idom-go/idom/cmd/idom/internal/coverage"
	"github.com/idom-go/idom/cmd/idom/internal/explain"
	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/internal/textfile"
)

// listGates explains a coverage profile. It goes on after a file that does not fit.
func listGates(path string, loader *input.Loader, asJSON bool) error {
	text, err := textfile.Read(path)
	if err != nil {
		return err
	}
	profile, err := coverage.Parse(textfile.Name(path), text)
	if err != nil {
		return err
	}
	var outcome error
	loader.Fail = func(err error) { complain(err); outcome = errReported }
	loaded := loader.Packages(profile.Sources())
	report := profile.Gates(loaded, explain.NoReturn(loaded))
	for _, problem := range report.Problems {
		loader.Fail(problem)
	}
	info, err := os.Stat(path)
	if outcome == nil && err == nil && info.Mode().IsRegular() && report.Modified.After(info.ModTime()) {
		complain(fmt.Errorf("%s: note: the file is newer than the profile, and may have changed since; "+
			"its blocks are where they were", report.Newest))
	}
	write := report.WriteText
	if asJSON {
		write = report.WriteJSON
	}
	if err := write(os.Stdout); err != nil {
		return fmt.Errorf("idom: %w", err)
	}
	return outcome
}
