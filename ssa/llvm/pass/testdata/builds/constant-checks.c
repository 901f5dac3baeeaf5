// Checks on numeric addresses, two variables, moved bits and loops over constants are gone before the back end.
#define AI static inline __attribute__((always_inline))
extern void bad(void) __attribute__((error("a check stays")));
struct Device { int status; char data[8]; };
int first[4], second[4];
AI void is(unsigned long x, unsigned long want) { if (x != want) bad(); }
AI void at(struct Device *d, unsigned long want) { is((unsigned long)&d->data[2], want); }
AI void same(void *p, void *q, int want) { is(p == q, want); }
AI void below(char *p, char *q, int want) { is(p < q, want); }
AI void bits(unsigned x) {
  is(__builtin_rotateleft32(x, 36), 0x23456781); is(__builtin_rotateright32(x, 8), 0x78123456);
  is(__builtin_rotateleft32(x, 32), x); is(__builtin_rotateright32(x, 0), x);
  is(__builtin_rotateright64(x, 4), 0x8000000001234567); is(__builtin_bitreverse8(x), 0x1e);
}
AI int logarithm(unsigned long n) { int r = 0; while (n >>= 1) r++; return r; }
int main(void) {
  at(0, 6); at((void *)0xfffff000, 0xfffff006);
  same((void *)4096, 0, 0); below((char *)1, (char *)-1, 1); same(first + 3, second, 0);
  is(logarithm(64), 6); is(logarithm(-1), 63);
  bits(0x12345678);
}
