package driver

import (
	"os"
	"slices"
	"strings"

	"github.com/idom-go/idom/internal/textfile"
)

// ofDriver has the flags that clang's driver acts on itself, so that no job shows them.
var ofDriver = []string{"-###", "-MJ", "-gen-cdb-fragment-path", "-gen-reproducer", "-fproc-stat-report", "-time", "--time", "-ccc-"}

// whyDriverMustRun looks into response files too. It need not know how they quote, since to find a flag too many is safe.
func whyDriverMustRun(args []string, depth int) (why string) {
	const maxDepth = 8
	for _, arg := range args {
		if flag := prefixAmong(strings.Trim(arg, `"'`), ofDriver); flag != "" {
			return "its driver acts on " + flag
		}
		path, isFile := strings.CutPrefix(arg, "@")
		if info, err := os.Stat(path); !isFile || err != nil {
			continue
		} else if !info.Mode().IsRegular() || depth == maxDepth {
			return "a response file cannot be read ahead"
		}
		text, _ := textfile.Read(path) // clang says why not
		if why := whyDriverMustRun(strings.Fields(string(text)), depth+1); why != "" {
			return why
		}
	}
	return ""
}

func prefixAmong(arg string, prefixes []string) string {
	if i := slices.IndexFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(arg, prefix) }); i >= 0 {
		return prefixes[i]
	}
	return ""
}

// needsLLVM has the beginnings of the front end's flags that instrument, tune or report on LLVM's passes, or that
// name a file which two runs would both write.
var needsLLVM = strings.Fields(`
	-fsanitize -fexperimental-sanitize -fprofile -fmemory-profile -fpseudo-probe -fcoverage-mapping -coverage- -ftest-coverage
	-finstrument-function -pg -fdebug-info-for-profiling -flto -fthinlto -ffat-lto -fembed- -fwhole-program-vtables
	-fpass-plugin -load -plugin -add-plugin -mllvm -disable-llvm-passes -disable-llvm-optzns -fenable-matrix -fveclib
	-funroll-loops -fno-unroll-loops -freroll-loops -floop-interchange -fexperimental-loop-fusion -fmerge-functions -fsplit-cold-code
	-Rpass -Rremark -opt-record -ftime-trace -ftime-report -stats-file -print-stats -fdebug-pass -verify -fmodule-output
	-serialize-diagnostic-file -diagnostic-log-file -aux-triple -fopenmp-targets --offload -mlink-`)

var (
	actions   = []string{"-emit-obj", "-S", "-emit-llvm", "-emit-llvm-bc"}
	languages = []string{"c", "c++", "cpp-output", "c++-cpp-output"}
	// These have passes of their own among LLVM's.
	specialTargets = []string{"bpf", "amdgcn", "r600", "nvptx", "spir", "dxil"}
)

// level returns idom's level for a job of the front end, or why there is none.
func (j job) level() (level, why string) {
	flags, numActions := j.flags(), 0
	for i, flag := range flags {
		switch {
		case flag == "-mllvm" && i+1 < len(flags) && flags[i+1] == "-treat-scalable-fixed-error-as-warning": // older clangs always add it
		case prefixAmong(flag, needsLLVM) != "", flag == "-v":
			return "", flag + " needs LLVM's own passes or files"
		case i > 0 && flags[i-1] == "-triple" && prefixAmong(flag, specialTargets) != "":
			return "", "the target needs LLVM's own passes"
		case strings.HasPrefix(flag, "-O"):
			level = flag
		case slices.Contains(actions, flag):
			numActions++
		}
	}
	switch {
	case numActions != 1 || !slices.Contains(languages, j.language()):
		return "", "it makes no code of C or C++"
	case level != "-O1" && level != "-O2":
		return "", "the level is neither -O1 nor -O2"
	case slices.Contains(flags, "-vectorize-loops") != (level == "-O2"):
		return "", "idom vectorises at -O2, and only there"
	}
	return level, ""
}
