package driver

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// A job is a program and its arguments. One of clang's front end ends with "-o OUTPUT -x LANGUAGE INPUT".
type job []string

func (j job) isFrontEnd() bool {
	n := len(j)
	return n > 6 && j[1] == "-cc1" && j[n-5] == "-o" && j[n-3] == "-x"
}

func (j job) flags() []string  { return j[1 : len(j)-5] }
func (j job) output() string   { return j[len(j)-4] }
func (j job) language() string { return j[len(j)-2] }
func (j job) input() string    { return j[len(j)-1] }

func (j job) with(flags []string, output, language, input string) job {
	return slices.Concat(j[:1], flags, []string{"-o", output, "-x", language, input})
}

func (j job) readsStdin() bool { return j.input() == "-" }

// readsDevice reports whether a job names a pipe or a stream, which a second try would find empty or write twice.
func (j job) readsDevice() bool {
	return slices.ContainsFunc(j, func(arg string) bool {
		return arg != os.DevNull && (strings.HasPrefix(arg, "/dev/") && !strings.HasPrefix(arg, "/dev/shm/") || strings.HasPrefix(arg, "/proc/self/fd/"))
	}) || j.isFrontEnd() && isPipe(j.input())
}

func isPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode()&os.ModeNamedPipe != 0
}

// listJobs also returns the warnings of clang's driver.
func (b *Build) listJobs(ctx context.Context) (jobs []job, warnings string, err error) {
	args := []string{"-###"}
	if b.Colours {
		args = append(args, "-fcolor-diagnostics") // any flag of the user's comes later, and wins
	}
	cmd := exec.CommandContext(ctx, b.Clang, append(args, b.Args...)...)
	cmd.Env = append(os.Environ(), "TMPDIR="+b.scratch, "TMP="+b.scratch) // for the files between the jobs
	var listing strings.Builder
	cmd.Stderr = &listing
	printed, err := cmd.Output()
	jobs, warnings, ok := parseJobs(listing.String())
	if err != nil || !ok || len(printed) > 0 || strings.Contains(warnings, "error: ") {
		return nil, "", errors.New("its driver has something to say")
	}
	return jobs, warnings, nil
}

var heading = regexp.MustCompile(`^(.*clang version \d|Target: |Thread model: |InstalledDir: |Build config: |.*[Cc]onfiguration file.*: | \(in-process\))`)

// parseJobs reads what -### prints. A job is a line of quoted words, in which a backslash protects the next byte.
func parseJobs(text string) (jobs []job, warnings string, ok bool) {
	for text != "" {
		var j job
		for strings.HasPrefix(text, ` "`) {
			var word []byte
			i := 2
			for ; i < len(text) && text[i] != '"'; i++ {
				if text[i] == '\\' && i+1 < len(text) {
					i++
				}
				word = append(word, text[i])
			}
			if i == len(text) {
				return nil, "", false
			}
			j, text = append(j, string(word)), text[i+1:]
		}
		var line string
		line, text, _ = strings.Cut(text, "\n")
		switch isBlank := strings.TrimSpace(line) == ""; {
		case j != nil && !isBlank:
			return nil, "", false
		case j != nil:
			jobs = append(jobs, j)
		case !isBlank && !heading.MatchString(line):
			warnings += line + "\n"
		}
	}
	return jobs, warnings, true
}
