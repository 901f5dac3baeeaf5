package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// tagsIn returns the value of the last -tags among args, with commas between the tags.
func tagsIn(args []string) (tags string, found bool) {
	for i, arg := range args {
		name, value, hasValue := strings.Cut(arg, "=")
		if name != "-tags" && name != "--tags" {
			continue
		}
		if !hasValue && i+1 < len(args) {
			value = args[i+1]
		}
		tags, found = strings.Join(strings.Fields(value), ","), true
	}
	return tags, found
}

// useTags makes the go command, which loads the packages, build with tags.
func useTags(tags string) error {
	// The variable hides what "go env -w" has set, so start from the value in force.
	flags, err := exec.Command("go", "env", "GOFLAGS").Output()
	if err != nil {
		return fmt.Errorf("cannot apply -tags: go env GOFLAGS: %w", err)
	}
	return os.Setenv("GOFLAGS", strings.TrimSpace(string(flags))+" -tags="+tags)
}
