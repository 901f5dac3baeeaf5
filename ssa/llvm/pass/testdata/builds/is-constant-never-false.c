// The first call of put asks about a variable, and must get its answer before the back end.
extern void bad(void) __attribute__((error("too big")));
volatile int sink;
#define LOG(n) ((n) >> 16 ? 16 + !!((n) >> 24) * 8 : (n) >> 8 ? 8 + !!((n) >> 12) * 4 : !!((n) >> 4) * 4)
static inline __attribute__((always_inline)) void put(unsigned n) {
  unsigned order = __builtin_constant_p(n) ? LOG(n) : 0;
  sink = 1; sink = 2; sink = 3; sink = 4; sink = 5; sink = 6; sink = 7;
  if (order > 20) bad();
}
int main(int c, char **v) { put(c); put(300); return 0; }
