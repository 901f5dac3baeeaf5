; Bytes that move together move in one step. Pieces that overlap, or that do not end at a byte, stay.
; passes instcombine
; count 1 call i32 @llvm.bswap.i32
; count 1 call i16 @llvm.bswap.i16
; count 3 = or
define i32 @swap(i32 %x) {
  %a = shl i32 %x, 24
  %m = and i32 %x, 65280
  %b = shl i32 %m, 8
  %ab = or i32 %a, %b
  %s = lshr i32 %x, 8
  %c = and i32 %s, 65280
  %abc = or i32 %ab, %c
  %d = lshr i32 %x, 24
  %r = or i32 %abc, %d
  ret i32 %r
}

define i32 @swap_within(i64 %x) {
  %s = lshr i64 %x, 40
  %t = trunc i64 %s to i8
  %z = zext i8 %t to i32
  %a = shl i32 %z, 16
  %u = lshr i64 %x, 48
  %v = trunc i64 %u to i8
  %w = zext i8 %v to i32
  %b = shl i32 %w, 8
  %r = or i32 %a, %b
  ret i32 %r
}

define i64 @two_sources(i32 %x, i64 %y) {
  %z = zext i32 %x to i64
  %x0 = and i64 %z, 255
  %a = shl i64 %x0, 40
  %x1 = and i64 %z, 65280
  %b = shl i64 %x1, 40
  %s = lshr i64 %y, 16
  %c = and i64 %s, 255
  %ac = or i64 %a, %c
  %d = and i64 %s, 65280
  %bd = or i64 %b, %d
  %r = or i64 %ac, %bd
  ret i64 %r
}

define i32 @overlap(i32 %x) {
  %a = shl i32 %x, 8
  %b = lshr i32 %x, 8
  %r = or i32 %a, %b
  ret i32 %r
}

define i16 @part_of_a_byte(i16 %x) {
  %a = shl i16 %x, 8
  %s = lshr i16 %x, 8
  %b = and i16 %s, 127
  %r = or i16 %a, %b
  ret i16 %r
}
