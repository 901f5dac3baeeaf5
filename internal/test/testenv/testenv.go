// Package testenv finds what some tests need beyond Go: LLVM's tools, the
// corpus, and third-party inputs. A test that lacks one is skipped, unless
// IDOM_REQUIRE_ALL is set, as it is in CI; then it fails.
//
// It also keeps a plain "go test" quick: the long runs happen only if
// IDOM_LONG is set, as it is in CI.
package testenv

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Long skips a test that takes long, unless IDOM_LONG asks for such tests.
func Long(t testing.TB) {
	t.Helper()
	if !wantLong() {
		t.Skip("a long run: set IDOM_LONG=1, as .ci/run does")
	}
}

// Sample returns how many cases a test should try: long if IDOM_LONG is set,
// and quick otherwise.
func Sample(quick, long int) int {
	if wantLong() {
		return long
	}
	return quick
}

func wantLong() bool { return os.Getenv("IDOM_LONG") != "" }

// Corpus returns the folder that bench/corpus/build filled, from IDOM_CORPUS.
func Corpus(t testing.TB) string {
	t.Helper()
	return folder(t, "IDOM_CORPUS")
}

// Torture returns the folder that bench/corpus/torture filled, from IDOM_TORTURE.
func Torture(t testing.TB) string {
	t.Helper()
	return folder(t, "IDOM_TORTURE")
}

// Shared returns the folder that holds graphs/ and llvm-tests/, from IDOM_SHARED.
//
// Those files cannot be installed, so a fresh clone lacks them. The value "none"
// says so, and skips the test even if IDOM_REQUIRE_ALL is set.
func Shared(t testing.TB) string {
	t.Helper()
	if os.Getenv("IDOM_SHARED") == "none" {
		t.Skip("IDOM_SHARED is none: the outside graphs and LLVM's tests are absent")
	}
	return folder(t, "IDOM_SHARED")
}

// Tool returns the path of a program.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name+" is not on the PATH")
	}
	return path
}

// Missing ends a test that cannot run here.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("IDOM_REQUIRE_ALL") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

func folder(t testing.TB, variable string) string {
	t.Helper()
	dir := os.Getenv(variable)
	if dir == "" {
		Missing(t, variable+" is not set")
	}
	if _, err := os.Stat(dir); err != nil {
		t.Fatalf("%s: %v", variable, err)
	}
	return dir
}

// GoEnv returns the variables that let a script, which has no home, run the go
// command with the usual build cache and without a network.
func GoEnv(t testing.TB) []string {
	t.Helper()
	cache, err := exec.Command(Tool(t, "go"), "env", "GOCACHE").Output()
	if err != nil {
		t.Fatal(err)
	}
	return []string{"GOCACHE=" + strings.TrimSpace(string(cache)), "GOPROXY=off", "GOTOOLCHAIN=local"}
}
