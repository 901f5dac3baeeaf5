// Large alwaysinline bodies are passed on through 16 others. One link stays, since its address is taken.
#define AI static inline __attribute__((always_inline))
volatile int sink;
#define X4(s) s s s s
AI unsigned f0(unsigned w, int n) { X4(X4(X4(sink++;))) __asm__("roll %2,%0" : "=r"(w) : "0"(w), "I"(n)); return w; }
#define LINK(a, b) AI unsigned a(unsigned w, int n) { X4(X4(X4(sink++;))) return b(w, n); }
#define LINK4(p, b) LINK(p##1, b) LINK(p##2, p##1) LINK(p##3, p##2) LINK(p##4, p##3)
LINK4(a, f0) LINK4(b, a4) LINK4(c, b4) LINK4(d, c4)
AI unsigned taken(unsigned w) { return d4(w, 2); }
unsigned (*volatile pointer)(unsigned) = taken;
int main(int c, char **v) { return pointer(d4(c, 1)) != 8 || sink != 2 * 17 * 64; }
