@needed = internal global i32 1

define ptr @live() {
  ret ptr @needed
}
