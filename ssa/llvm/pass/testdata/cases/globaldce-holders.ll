; Everything named kept has something that holds it, and nothing named gone has.
; passes elim-avail-extern,globaldce
; count 0 gone
; count 9 define
; count 1 @keptByComdat =
; count 1 @keptByMetadata =
module asm "call keptByAsm"

$whole = comdat any
$gone = comdat any

@0 = private constant i8 0
@1 = private constant i8 1
@root = global [3 x ptr] [ptr @1, ptr @whole, ptr blockaddress(@keptByLabel, %next)], !associated !0
@keptByComdat = linkonce_odr global i8 0, comdat($whole)
@keptByMetadata = internal global i8 0
@goneWithComdat = linkonce_odr global ptr @gone, comdat($gone)
@llvm.used = appending global [1 x ptr] [ptr @keptByUsed], section "llvm.metadata"
@llvm.global_ctors = appending global [1 x { i32, ptr, ptr }] [{ i32, ptr, ptr } { i32 1, ptr @keptByCtors, ptr null }]
@alias = alias void (), ptr @keptByAlias
@goneAlias = internal alias void (), ptr @gone
@ifunc = ifunc void (), ptr @keptByIfunc

define linkonce_odr void @whole() comdat { ret void }
define linkonce_odr void @gone() comdat { ret void }
define internal void @keptByAsm() { ret void }
define internal void @keptByUsed() { ret void }
define internal void @keptByCtors() { ret void }
define internal void @keptByAlias() personality ptr @keptAsPersonality { ret void }
define internal void @keptAsPersonality() prefix ptr @keptByPrefix { ret void }
define internal void @keptByPrefix() { ret void }
define internal ptr @keptByIfunc() { ret ptr null }

define internal void @keptByLabel() {
  br label %next
next:
  ret void
}

!0 = !{ptr @keptByMetadata}
