$pair = comdat any

@needed = internal global i32 1
@unneeded = internal global i32 2
@partner = linkonce_odr global i32 3, comdat($pair)
@llvm.used = appending global [1 x ptr] [ptr @listed], section "llvm.metadata"

declare void @neverCalled()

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

define internal void @ping() {
  call void @pong()
  ret void
}

define internal void @pong() {
  call void @ping()
  ret void
}
