package main

import (
	"os/exec"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/idom-go/idom/internal/test/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"idomvet": main})
}

func TestScripts(t *testing.T) {
	self, err := exec.LookPath("idomvet")
	if err != nil {
		t.Fatal(err)
	}
	goEnv := append(testenv.GoEnv(t), "IDOMVET="+self)
	testscript.Run(t, testscript.Params{Dir: "testdata", Setup: func(env *testscript.Env) error {
		env.Vars = append(env.Vars, goEnv...)
		return nil
	}})
}
