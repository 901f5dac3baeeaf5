// Arithmetic that comes into a strictfp caller becomes constrained, and the caller's own still obeys the mode.
#include <fenv.h>
extern inline __attribute__((always_inline, gnu_inline)) long mix(double x, float y, int n) {
  return x < y ? 0 : (long)__builtin_floor(__builtin_fma(x, y, n) / 2 - (float)x) + (char)(n + 256);
}
volatile double three = 3;
int main(int c, char **v) {
#pragma STDC FENV_ACCESS ON
  long n = mix(three, 2, c + 3);
  double down = 1 / three;
  fesetround(FE_UPWARD);
  return n != 6 || 1 / three == down;
}
