// Each form of the pragma is obeyed, for any counter, length and nesting, and with exceptions.
#define AI static inline __attribute__((always_inline))
#define ADD(x, i) __asm__("addl %1,%0" : "+r"(x) : "i"(i))
volatile unsigned seed = 0;
__attribute__((noinline)) void may() { if (seed) throw 1; }
AI void upTo(unsigned &x, int n) {
#pragma unroll
  for (int i = 0; i < n; i++) ADD(x, i);
}
static const int table[] = {3, 5, 7};
__attribute__((cold)) unsigned small(unsigned x) {
#pragma GCC unroll 3
  for (int k : table) ADD(x, k);
  return x;
}
int main() {
  unsigned x = small(seed);
  upTo(x, 200);
#pragma unroll 8
  for (unsigned char n = 64; n; n >>= 1) ADD(x, n);
#pragma unroll
  for (int i = 0; i < 4; i++) {
#pragma unroll
    for (int j = 0; j < i; j++) ADD(x, j);
    for (unsigned j = 0; j <= seed; j++) ADD(x, i);
  }
  int i = 0;
#pragma clang loop unroll(full)
  while (i++ < 4) {
    if (seed == 7) continue;
    if (seed == 8) break;
    try { may(); } catch (int) { x = 0; }
    ADD(x, i);
  }
  return x != 15 + 19900 + 127 + 4 + 6 + 10;
}
