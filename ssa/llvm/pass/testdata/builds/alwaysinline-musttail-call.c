// A musttail call is inlined.
long target(long n, long k) __attribute__((noinline));
static inline __attribute__((always_inline)) long add(long n, long k) { __asm__("addq %1,%0" : "+r"(n) : "i"(k)); return n; }
long handler(long n, long k) { __attribute__((musttail)) return add(n, 3); }
int main(int c, char **v) { return handler(c, 0) != 4; }
