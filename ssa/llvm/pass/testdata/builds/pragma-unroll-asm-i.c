// The pragma unrolls a loop although it has assembly.
volatile unsigned seed = 1;
int main(void) { unsigned x = seed;
#pragma clang loop unroll(full)
  for (int i = 0; i < 4; i++) __asm__("addl %1,%0" : "+r"(x) : "i"(i));
  return x != 7; }
