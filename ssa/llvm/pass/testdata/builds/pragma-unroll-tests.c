// A pragma is obeyed when half of a condition, a switch, a table, a float or an order of pointers ends the loop.
#define ADD(i) __asm__("addl %1,%0" : "+r"(x) : "i"(i))
#define UNROLL _Pragma("unroll")
#define CASE(name) __attribute__((noinline)) int name(int x, int n, const char *p)
static const int table[] = {3, 1, 4, 0};
CASE(both) { UNROLL for (int i = 0; i < 6 && i < n; i++) ADD(i); return x; }
CASE(loaded) { UNROLL for (int i = 0; p[i] && i < 6; i++) ADD(i); return x; }
CASE(either) { UNROLL for (int i = 0;; i++) { ADD(i); if (i == n | i == 30) return x; } }
CASE(listed) { UNROLL for (int i = 0; table[i]; i++) ADD(i); return x; }
CASE(real) { UNROLL for (float f = 0; f < 40; f += 1) ADD((int)f); return x; }
CASE(forward) { int k = 0; UNROLL for (const char *q = p; q < p + 40; q++, k++) ADD(k); return x; }
CASE(backward) { int k = 0; UNROLL for (const char *q = p + 2; q > p - 3; q--, k++) ADD(k); return x; }
CASE(switched) {
  UNROLL for (int i = 0;; i++) {
    switch (i) { case 33: return x; case 2: x += n; break; case 5: x += *p; }
    ADD(i);
  }
}
char text[50] = "abcdefgh";
int main(void) {
  return both(0, 4, text) != 6 || both(0, 9, text) != 15 || loaded(0, 0, text) != 15 || loaded(0, 0, text + 5) != 3 ||
         either(0, 3, text) != 6 || either(0, 99, text) != 465 || listed(0, 0, text) != 3 || real(0, 0, text) != 780 ||
         forward(0, 0, text) != 780 || backward(0, 0, text + 3) != 10 || switched(0, 7, text) != 528 + 7 + 'a';
}
