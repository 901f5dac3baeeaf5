package memory

import (
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

// Each case is the end of this function's body.
const (
	aliasHead = `
target datalayout = "p1:16:16"
@g = global i32 0
@h = global i32 0
@fixed = constant i32 0
@other_name = alias i32, ptr @g
declare void @opaque(...)
declare void @borrow(ptr captures(none))
declare ptr @pass_on(ptr captures(ret: address, provenance))
declare void @arguments_only(ptr) memory(argmem: readwrite)
declare void @reader() memory(read)
declare void @writer() memory(write)
declare void @by_value(ptr byval(i32)) memory(none)
declare i32 @setjmp() returns_twice
declare noalias ptr @malloc(i64)
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
declare void @llvm.lifetime.end.p0(ptr)
declare void @llvm.stackrestore.p0(ptr)
declare i8 @llvm.coro.suspend(token, i1)
define void @f(ptr %p, ptr %q, ptr noalias %only, ptr addrspace(1) %near, i1 %c, i64 %i) {
  %slot = alloca [4 x i32]
`
	aliasTail = `
  ret void
}
!0 = !{!"root"}
!1 = !{!"char", !0, i64 0}
!2 = !{!"int", !1, i64 0}
!3 = !{!"float", !1, i64 0}
!4 = !{!"pair", !2, i64 0, !2, i64 4}
!5 = !{!"another root"}
!6 = !{!"float", !5, i64 0}
!7 = !{!"int", !1, i64 0}
!8 = !{!0, i64 4, !"sized"}
!10 = !{!1, !1, i64 0}
!11 = !{!2, !2, i64 0}
!12 = !{!3, !3, i64 0}
!13 = !{!4, !2, i64 0}
!14 = !{!4, !2, i64 4}
!15 = !{!6, !6, i64 0}
!16 = !{!7, !7, i64 0}
!17 = !{!8, !8, i64 0, i64 4}
!20 = distinct !{!20}
!21 = distinct !{!21, !20}
!22 = distinct !{!22, !20}
!23 = !{!21}
!24 = !{!21, !22}
`
)

// Each body ends with an instruction and a load, and want is what the first may do to the bytes of the second.
var aliasCases = []struct{ name, want, body string }{
	{"two parameters", "w", "store i32 0, ptr %p; load i32, ptr %q"},
	{"noalias parameter", "", "store i32 0, ptr %p; load i32, ptr %only"},
	{"two globals", "", "store i32 0, ptr @g; load i32, ptr @h"},
	{"alias of a global", "w", "store i32 0, ptr @g; load i32, ptr @other_name"},
	{"constant", "r", "call void (...) @opaque(); load i32, ptr @fixed"},
	{"adjacent", "", "%a = getelementptr i8, ptr %p, i64 4; store i32 0, ptr %a; load i32, ptr %p"},
	{"overlapping", "w", "%a = getelementptr i8, ptr %p, i64 -3; store i32 0, ptr %a; load i32, ptr %p"},
	{"variable index", "w", "%a = getelementptr i32, ptr %slot, i64 %i; store i32 0, ptr %a; load i32, ptr %slot"},
	{"scalable", "w", "%a = getelementptr i8, ptr %p, i64 64; store <vscale x 1 x i8> zeroinitializer, ptr %p; load i32, ptr %a"},
	{"adjacent in 16 bits", "", "%a = getelementptr i8, ptr addrspace(1) %near, i16 4; store i32 0, ptr addrspace(1) %a; load i32, ptr addrspace(1) %near"},
	{"wrapping in 16 bits", "w", "%a = getelementptr i8, ptr addrspace(1) %near, i16 16000; %b = getelementptr i8, ptr addrspace(1) %a, i16 16000; " +
		"%d = getelementptr i8, ptr addrspace(1) %b, i16 16000; %e = getelementptr i8, ptr addrspace(1) %d, i16 16000; " +
		"%f = getelementptr i8, ptr addrspace(1) %e, i16 1536; store i32 0, ptr addrspace(1) %f; load i32, ptr addrspace(1) %near"},
	{"select of two objects", "w", "%a = select i1 %c, ptr %slot, ptr @g; store i32 0, ptr %a; load i32, ptr %slot"},
	{"select within one", "", "%a = getelementptr i32, ptr %slot, i64 1; %b = select i1 %c, ptr %slot, ptr %a; store i32 0, ptr %b; load i32, ptr %p"},

	{"private slot", "", "%a = load ptr, ptr %p; store i32 0, ptr %a; load i32, ptr %slot"},
	{"stored address", "w", "store ptr %slot, ptr %q; %a = load ptr, ptr %p; store i32 0, ptr %a; load i32, ptr %slot"},
	{"through an integer", "w", "%n = ptrtoint ptr %slot to i64; %a = inttoptr i64 %n to ptr; store i32 0, ptr %a; load i32, ptr %slot"},
	{"through an address space", "w", "%a = addrspacecast ptr %slot to ptr addrspace(2); store i32 0, ptr addrspace(2) %a; load i32, ptr %slot"},
	{"through a result", "w", "%a = call ptr @pass_on(ptr %slot); store i32 0, ptr %a; load i32, ptr %slot"},
	{"through a bundle", "rw", `call void (...) @opaque() ["deopt"(ptr %slot)]; call void (...) @opaque(); load i32, ptr %slot`},
	{"while borrowed", "rw", "call void @borrow(ptr %slot); load i32, ptr %slot"},
	{"once borrowed", "", "call void @borrow(ptr %slot); call void (...) @opaque(); load i32, ptr %slot"},
	{"new allocation", "", "%a = call ptr @malloc(i64 4); call void (...) @opaque(); load i32, ptr %a"},
	{"the allocation itself", "rw", "%a = call ptr @malloc(i64 4); load i32, ptr %a"},

	{"another argument", "", "call void @arguments_only(ptr @h); load i32, ptr @g"},
	{"before the argument", "rw", "%a = getelementptr i8, ptr %p, i64 8; call void @arguments_only(ptr %a); load i32, ptr %p"},
	{"reader", "r", "call void @reader(); load i32, ptr %p"},
	{"writer", "w", "call void @writer(); load i32, ptr %p"},
	{"byval", "r", "call void @by_value(ptr byval(i32) %slot); load i32, ptr %slot"},
	{"source of a copy", "r", "call void @llvm.memcpy.p0.p0.i64(ptr %p, ptr %slot, i64 %i, i1 false); load i32, ptr %slot"},
	{"end of life", "w", "call void @llvm.lifetime.end.p0(ptr %slot); load i32, ptr %slot"},
	{"stackrestore", "rw", "call void @llvm.stackrestore.p0(ptr %p); load i32, ptr %slot"},
	{"setjmp", "rw", "call i32 @setjmp(); load i32, ptr %slot"},
	{"suspension", "rw", "call i8 @llvm.coro.suspend(token none, i1 false); load i32, ptr %only"},
	{"assembly", "rw", `call void asm "", ""(); load i32, ptr %slot`},
	{"acquire", "rw", "load atomic i32, ptr @h acquire, align 4; load i32, ptr @g"},
	{"fence and a private slot", "", "fence seq_cst; load i32, ptr %slot"},

	{"int and float", "", "store i32 0, ptr %p, !tbaa !11; load i32, ptr %q, !tbaa !12"},
	{"char and field", "w", "store i8 0, ptr %p, !tbaa !10; load i32, ptr %q, !tbaa !14"},
	{"field and int", "w", "store i32 0, ptr %p, !tbaa !14; load i32, ptr %q, !tbaa !11"},
	{"two fields", "", "store i32 0, ptr %p, !tbaa !13; load i32, ptr %q, !tbaa !14"},
	{"two roots", "w", "store i32 0, ptr %p, !tbaa !11; load i32, ptr %q, !tbaa !15"},
	{"one type spelled twice", "w", "store i32 0, ptr %p, !tbaa !11; load i32, ptr %q, !tbaa !16"},
	{"tag with a size", "w", "store i32 0, ptr %p, !tbaa !11; load i32, ptr %q, !tbaa !17"},
	{"tag of the oldest form", "w", "store i32 0, ptr %p, !tbaa !2; load i32, ptr %q, !tbaa !11"},
	{"one address with two types", "w", "store i32 0, ptr %p, !tbaa !11; load i32, ptr %p, !tbaa !12"},
	{"all scopes avoided", "", "store i32 0, ptr %p, !noalias !24; load i32, ptr %q, !alias.scope !23"},
	{"one scope not avoided", "w", "store i32 0, ptr %p, !noalias !23; load i32, ptr %q, !alias.scope !24"},
}

func TestMayReadAndMayWrite(t *testing.T) {
	for _, c := range aliasCases {
		t.Run(c.name, func(t *testing.T) {
			m, err := llvm.Parse("case.ll", []byte(aliasHead+strings.ReplaceAll(c.body, "; ", "\n")+aliasTail))
			if err != nil {
				t.Fatal(err)
			}
			f := m.Lookup("f").Func()
			if f == nil {
				t.Fatal(m.Warnings())
			}
			load := f.Entry().Terminator().Prev()
			aliases, l, got := NewAliases(f), Accessed(load), ""
			if aliases.MayRead(load.Prev(), l) {
				got += "r"
			}
			if aliases.MayWrite(load.Prev(), l) {
				got += "w"
			}
			if got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}
