// Each copy of the switch folds to two stores, and only those count as growth.
extern void bad(void) __attribute__((error("no such register")));
volatile int sink;
#define R(n) case n: sink = n; sink = v; break;
#define R4(n) R(n*4) R(n*4+1) R(n*4+2) R(n*4+3)
#define R16(n) R4((n*4)) R4((n*4+1)) R4((n*4+2)) R4((n*4+3))
#define R64(n) R16((n*4)) R16((n*4+1)) R16((n*4+2)) R16((n*4+3))
static inline __attribute__((always_inline)) void wr(int r, int v) { switch (r) { R64(0) R64(1) R64(2) R64(3) default: bad(); } }
#undef R
#define R(n) wr(n, c);
int main(int c, char **v) { R64(0) R64(1) R64(2) R64(3) return 0; }
