; Without %latch, the lanes that took %slow could reach the barrier in another round than the rest.
; passes simplifycfg
; unchanged
; count 1 latch:
declare void @barrier() convergent
declare i1 @ask()
define void @f() convergent {
entry:
  br label %head
head:
  call void @barrier()
  %c = call i1 @ask()
  br i1 %c, label %slow, label %latch
slow:
  %d = call i1 @ask()
  br label %latch
latch:
  br label %head
}
