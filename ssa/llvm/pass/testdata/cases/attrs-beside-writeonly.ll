; To read what may only be written gives poison. With the writes ruled out as well, it would be undefined.
; passes function-attrs
; count 0 readonly
; count 0 : read)
define i8 @of_function(ptr %p) memory(argmem: write) {
  %x = load i8, ptr %p
  ret i8 %x
}

define i8 @of_parameter(ptr writeonly %p) {
  %x = load i8, ptr %p
  ret i8 %x
}
