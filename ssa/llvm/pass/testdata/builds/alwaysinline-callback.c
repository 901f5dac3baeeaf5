// A callback that inlining makes known is inlined in its turn.
#define AI static inline __attribute__((always_inline))
AI unsigned rol(unsigned w, int n) { __asm__("roll %2,%0" : "=r"(w) : "0"(w), "I"(n)); return w; }
AI unsigned apply(unsigned (*f)(unsigned, int), unsigned w, int n) { return f(w, n); }
int main(int c, char **v) { return apply(rol, c, 4) != 16; }
