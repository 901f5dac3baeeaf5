// Sums and casts of addresses are constants too, also where two blocks need the same.
#include <stdint.h>
#define AI static inline __attribute__((always_inline))
struct { long a, b[4]; } key;
volatile int sink;
#define NOTE(x) __asm__ volatile(".pushsection .data\n.quad %c0\n.popsection" :: "i"(x))
AI void note(long *p, int i, uintptr_t port) { NOTE(p + i); NOTE((uintptr_t)p + i); NOTE((char *)port + i); }
extern void bad(void) __attribute__((error("not folded")));
AI void within(long *p, long *end) { if (!p || p >= end || end - p != 3) bad(); }
int main(int c, char **v) {
  note(key.b, 1, 0x1000);
  if (c) { sink = 1; note(key.b, 1, 0x1000); }
  long *b = key.b;
  within(b + 1, b + 4);
  return 0;
}
