// As in LLVM, the mark holds on a weak function, and at a call of one that is noinline.
extern void bad(void) __attribute__((error("not inlined")));
__attribute__((weak, always_inline)) int same(int n) { return n; }
static __attribute__((noinline)) int twice(int n) { return 2 * n; }
int main(void) {
  int n = same(1);
  [[clang::always_inline]] n = twice(n);
  if (n != 2) bad();
  return 0;
}
