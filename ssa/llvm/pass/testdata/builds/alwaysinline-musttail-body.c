// hop has no copy elsewhere, so the program links only if a body with musttail is inlined.
long target(long n) __attribute__((noinline));
extern inline __attribute__((always_inline, gnu_inline)) long hop(long n) { __attribute__((musttail)) return target(n + 1); }
long target(long n) { return n; }
int main(int c, char **v) { return hop(c) != 2; }
