// A test makes an integer constant where it has held, and two functions have two addresses.
#define NEEDS_CONSTANT(x) __asm__ volatile("# %0" :: "i"(x))
extern void bad(void) __attribute__((error("not folded")));
static int first(void) { return 1; }
static int second(void) { return 2; }
static inline __attribute__((always_inline)) int call(int (*f)(void)) { if (f == first) bad(); return f(); }
int main(int c, char **v) {
  if (c == 3) NEEDS_CONSTANT(c + 1);
  if (c != 4) v++; else NEEDS_CONSTANT(c);
  switch (c) {
  case 1: NEEDS_CONSTANT(c); break;
  case 5: case 6: return c;
  }
  return call(second) - 2;
}
