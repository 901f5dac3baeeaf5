// Package pass optimises LLVM modules on live analyses.
//
// [Parse] turns a list of pass names into a [Pipeline]. If its passes each look at
// one function, its Run method fits [llvm.Transform]; otherwise RunModule takes a
// module from [llvm.Open]. The passes edit branches through the function, so its
// dominator tree and its loop forest are built once however many of them run. Each
// pass establishes any form that it needs, so they may come in any order. Functions
// marked optnone or naked are left alone, but for their alwaysinline calls.
package pass

import "slices"

// An Info describes a pass.
type Info struct {
	Name    string // as in LLVM
	Summary string
}

// List describes the passes that Parse knows and that look at one function, so that [Pipeline.Run] takes them.
func List() []Info { return list(oneFunction) }

// ListModulePasses describes the other passes that Parse knows, which need [Pipeline.RunModule].
func ListModulePasses() []Info { return list(calleesFirst, wholeModule) }

func list(scopes ...scope) (infos []Info) {
	for _, p := range passes {
		if slices.Contains(scopes, p.scope) {
			infos = append(infos, p.Info)
		}
	}
	return infos
}
