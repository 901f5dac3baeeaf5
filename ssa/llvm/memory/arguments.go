package memory

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/libc"
)

// touchesThrough reports whether a call may read a location through an argument, or write it, as never says.
func (a *Aliases) touchesThrough(call *llvm.Value, l Location, never llvm.Attrs) bool {
	if call.HasBundles() {
		return a.isGiven(call, l)
	}
	onlyOtherwise := "writeonly"
	if never == llvm.NoWrite {
		onlyOtherwise = "readonly"
	}
	l.Size, l.access = UnknownSize, nil
	for i := range call.NumArgs() {
		switch t := call.Arg(i).Type(); {
		case t.Scalar().Kind() != llvm.PointerKind:
		case t.Kind() != llvm.PointerKind:
			return true
		case !a.MayAlias(At(a.f, call.Arg(i), UnknownSize), l):
		case !call.HasArgAttr(i, onlyOtherwise) && !call.HasArgAttr(i, "readnone"), !isNoCaptureUse(call, i+1):
			return true
		}
	}
	return false
}

// A reach is the kinds of memory that a function may read, or those that it may write.
// What the module cannot name, such as the state of an allocator, is no location and has no part in it.
type reach struct{ arguments, errno, other bool }

// touches reports whether a call with this reach may touch a location.
func (r reach) touches(a *Aliases, call *llvm.Value, l Location, never llvm.Attrs) bool {
	if !a.objectOf(l.origin).private && (r.other || r.errno && libc.MayBeErrno(l.origin, min(l.Size, 1))) {
		return true
	}
	return (r.arguments || r.other) && a.touchesThrough(call, l, never)
}

// reachOf reads what [llvm.Attrs] cannot sum up. It asks only a declaration, which no other function pass is changing.
func reachOf(call *llvm.Value, never llvm.Attrs) reach {
	anything := reach{true, true, true}
	callee := call.Callee().Symbol()
	if callee == nil || callee.Kind() != llvm.Function || !callee.IsDeclaration() || call.HasBundles() {
		return anything
	}
	r, statements := anything, 0
	for _, attr := range callee.FuncAttrs() {
		switch attr.Name {
		case "inaccessiblememonly":
			r = reach{}
		case "inaccessiblemem_or_argmemonly":
			r = reach{arguments: true}
		case "memory":
			r = parseReach(attr.Value, never)
		default:
			continue
		}
		if statements++; statements > 1 || attr.IsString { // which of two counts has varied
			return anything
		}
	}
	return r
}

// parseReach takes what stands in memory(...). An item that it does not know counts as any memory.
func parseReach(text string, never llvm.Attrs) (r reach) {
	harmless := "write"
	if never == llvm.NoWrite {
		harmless = "read"
	}
	for item := range strings.SplitSeq(text, ",") {
		location, access, hasLocation := strings.Cut(item, ":")
		if !hasLocation {
			location, access = "", item
		}
		if access = strings.TrimSpace(access); access == "none" || access == harmless {
			continue
		}
		switch strings.TrimSpace(location) {
		case "inaccessiblemem":
		case "argmem":
			r.arguments = true
		case "errnomem":
			r.errno = true
		default:
			r.other = true
		}
	}
	return r
}
