// Package llvmtool finds LLVM's programs, which may be installed in several versions.
package llvmtool

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

// Newest returns the program on the PATH, such as "clang" or "clang-22", whose version is the highest up to most.
// It is "" if there is none.
func Newest(program string, most int) (newest string) {
	name := regexp.MustCompile(`^` + regexp.QuoteMeta(program) + `(?:-(\d+))?(?:\.exe)?$`)
	highest := -1
	consider := func(path string, version int) {
		if highest < version && version <= most {
			newest, highest = path, version
		}
	}
	var unnumbered []string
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
			if version, err := strconv.Atoi(match[1]); err == nil {
				consider(path, version)
			} else {
				unnumbered = append(unnumbered, path)
			}
		}
	}
	for i := 0; i < len(unnumbered) && highest < most; i++ { // to ask one takes as long as a small compilation
		consider(unnumbered[i], versionOf(unnumbered[i]))
	}
	return newest
}

// versionOf returns 0 if the program does not say.
func versionOf(path string) (version int) {
	out, _ := exec.Command(path, "--version").Output()
	if match := regexp.MustCompile(`(?:LLVM|clang) version (\d+)`).FindSubmatch(out); match != nil {
		version, _ = strconv.Atoi(string(match[1]))
	}
	return version
}
