; A function that comes to name an address no longer touches it through an argument.
; A local function stays unnamed outside its comdat, which the linker may discard.
; passes ipsccp
; count 1 argmem
; count 1 store i8 1, ptr null
; count 1 store i8 2, ptr @code
; count 1 call void @register(ptr %callback)
$group = comdat any

declare void @code()
declare void @register(ptr)

define internal void @put(ptr %p) null_pointer_is_valid memory(argmem: write) {
  store i8 1, ptr %p
  ret void
}

define internal void @patch(ptr %p) memory(read, argmem: readwrite) {
  store i8 2, ptr %p
  ret void
}

define internal void @fill(ptr %p, i8 %x) memory(argmem: write) {
  store i8 %x, ptr %p
  ret void
}

define internal void @writes(ptr %p) null_pointer_is_valid {
  call void @put(ptr null) memory(argmem: write)
  call void @patch(ptr @code)
  call void @fill(ptr %p, i8 3)
  ret void
}

define internal void @member() comdat($group) {
  ret void
}

define internal void @outside(ptr %callback) {
  call void @register(ptr %callback)
  ret void
}

define linkonce_odr void @group() comdat {
  call void @outside(ptr @member)
  ret void
}

define i8 @fills() {
  %slot = alloca i8
  call void @fill(ptr %slot, i8 3)
  %x = load i8, ptr %slot
  ret i8 %x
}
