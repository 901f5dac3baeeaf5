package memory

import (
	"bytes"
	"math/big"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
)

// rewriteBytes turns a memset, a memcpy or a memmove into one step for each part.
// Its other side is not in the alloca, so the order of the steps does not matter.
func (s *splitter) rewriteBytes(a access) {
	call := a.instr
	b := llvm.Before(call)
	var site llvm.CallSite
	staysInMemory := func(p part) bool { return p.typ == nil }
	if a.start < a.end && (a.kind != fill || slices.ContainsFunc(s.partsOf(a), staysInMemory)) {
		site = call.CallSite()
	}
	own, other := 0, 1 // arguments
	if a.kind == copyOut {
		own, other = 1, 0
	}
	for _, p := range s.partsOf(a) {
		start, end := max(p.start, a.start), min(p.end, a.end)
		offset := start - a.start
		switch {
		case p.alloca == nil, !p.isLive(): // nothing reads it, or it holds nothing
		case p.typ != nil && a.kind == fill:
			b.Store(s.repeat(b, call.Arg(1), p), p.alloca)
		case p.typ != nil && a.kind == copyIn:
			load := b.Load(p.typ, s.addressOf(b, p.typ, call.Arg(other), offset))
			load.SetAlign(alignOfArg(site, other, offset))
			b.Store(load, p.alloca)
		case p.typ != nil:
			store := b.Store(b.Load(p.typ, p.alloca), s.addressOf(b, p.typ, call.Arg(other), offset))
			store.SetAlign(alignOfArg(site, other, offset))
		default:
			piece := llvm.CallSite{Callee: site.Callee, Type: site.Type, Args: slices.Clone(site.Args)}
			piece.ParamAttrs = make([]llvm.AttrList, 2)
			piece.Args[own] = s.addressOf(b, llvm.IntType(8), p.alloca, start-p.start)
			piece.ParamAttrs[own] = alignedTo(effects.AlignAt(p.alloca.Align(), start-p.start))
			if a.kind != fill {
				piece.Args[other] = s.addressOf(b, llvm.IntType(8), call.Arg(other), offset)
				piece.ParamAttrs[other] = alignedTo(alignOfArg(site, other, offset))
			}
			piece.Args[2] = s.F.Int(call.Arg(2).Type(), uint64(end-start))
			b.CallWith(piece)
		}
	}
	call.Erase()
}

func alignedTo(align uint64) llvm.AttrList { return llvm.AttrList{llvm.IntAttr("align", align)} }

func alignOfArg(site llvm.CallSite, arg int, offset int64) uint64 {
	align, _ := site.ParamAttrs[arg].Get("align")
	return effects.AlignAt(max(align.Int(), 1), offset)
}

// repeat returns the value of a part each of whose bytes is x.
func (s *splitter) repeat(b llvm.Builder, x *llvm.Value, p part) *llvm.Value {
	wide := s.integerOf(p.start, p.end)
	ones := new(big.Int).SetBytes(bytes.Repeat([]byte{1}, int(p.end-p.start)))
	switch {
	case x.Op() == llvm.ConstInt:
		x = s.F.BigInt(wide, ones.Mul(ones, x.BigInt()))
	case wide != x.Type():
		x = b.Binary(llvm.Mul, b.Cast(llvm.ZExt, x, wide), s.F.BigInt(wide, ones))
	}
	return s.convert(b, x, p.typ)
}
