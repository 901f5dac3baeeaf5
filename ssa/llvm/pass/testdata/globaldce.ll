@needed = internal global i32 1
@unneeded = internal global i32 2

define internal ptr @dead() {
  ret ptr @unneeded
}

define ptr @live() {
  ret ptr @needed
}
