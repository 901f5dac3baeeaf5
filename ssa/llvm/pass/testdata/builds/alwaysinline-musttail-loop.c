// A musttail call stays one through an inlined musttail call, whichever way the body returns.
long step(long n, long sum) __attribute__((noinline));
long (*volatile next)(long, long) = step;
extern inline __attribute__((always_inline, gnu_inline)) long hop(long n, long sum) {
  if (n == 0) return sum;
  __attribute__((musttail)) return next(n - 1, sum + 1);
}
long step(long n, long sum) { __attribute__((musttail)) return hop(n, sum); }
int main(void) { return step(10000000, 0) != 10000000; }
