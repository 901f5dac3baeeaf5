// An address within a global stays a constant, and is not shared between blocks as an instruction.
struct key { long enabled, type; } key;
volatile int sink;
static inline __attribute__((always_inline)) int branch(struct key *k, int b) {
  __asm__ goto("1: nop\n.pushsection .data\n.quad 1b, %l[yes], %c0\n.popsection" :: "i"(&((char *)k)[b]) :: yes);
  return 0;
yes: return 1;
}
int main(int c, char **v) { if (branch(&key, 1)) sink = 1; if (branch(&key, 1)) sink = 2; return sink; }
