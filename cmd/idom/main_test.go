package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/idom-go/idom/internal/test/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"idom": main})
}

func TestScripts(t *testing.T) {
	graphs, err := filepath.Abs("testdata/graphs")
	if err != nil {
		t.Fatal(err)
	}
	vars := append(testenv.GoEnv(t), "GRAPHS="+graphs, "ROOT="+filepath.Join(graphs, "../../../.."))
	testscript.Run(t, testscript.Params{
		Setup: func(env *testscript.Env) error { env.Vars = append(env.Vars, vars...); return nil },
		Dir:   "testdata",
		Cmds:  map[string]func(*testscript.TestScript, bool, []string){"status": status},
	})
}

// status runs a program and requires its exit status: "status 2 idom opt bad.ll".
func status(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM [ARG...]")
	}
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}
