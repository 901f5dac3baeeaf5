// A strictfp caller takes an ordinary body.
static inline __attribute__((always_inline)) unsigned rol(unsigned w, int n) { __asm__("roll %2,%0" : "=r"(w) : "0"(w), "I"(n)); return w; }
double scale(double x, unsigned w) {
#pragma STDC FENV_ACCESS ON
  return x * rol(w, 3);
}
int main(int c, char **v) { return scale(2, c) != 16; }
