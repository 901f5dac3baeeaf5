$pair = comdat any

@needed = internal global i32 1
@partner = linkonce_odr global i32 3, comdat($pair)
@llvm.used = appending global [1 x ptr] [ptr @listed], section "llvm.metadata"

define ptr @exported() {
  call void @pair()
  ret ptr @needed
}

define linkonce_odr void @pair() comdat {
  ret void
}

define internal void @listed() {
  ret void
}
