// Each pointer becomes constant only after inlining: through a slot, a table, a loop, and a cycle of calls.
#define AI static inline __attribute__((always_inline))
typedef unsigned (*op)(unsigned, int);
AI unsigned rol(unsigned w, int n) { __asm__("roll %2,%0" : "=r"(w) : "0"(w), "I"(n)); return w; }
struct ops { op f; const struct ops *next; };
AI unsigned through(const struct ops *o, unsigned w, int n) { return o->f(w, n); }
AI unsigned once(unsigned w, int n) { struct ops o = {rol}; return through(&o, w, n); }
struct outer { unsigned (*f)(const struct outer *, unsigned, int); const struct outer *next; };
AI unsigned last(const struct outer *o, unsigned w, int n) { return rol(w, n); }
AI unsigned onward(const struct outer *o, unsigned w, int n) { return o->next->f(o->next, w, n); }
static const op table[] = {once, rol};

__attribute__((noinline)) unsigned cycle(unsigned w);
AI unsigned back(unsigned w, int n) { return w > 100 ? cycle(w / 2) : rol(w, n); }
unsigned cycle(unsigned w) { struct ops o = {back}; return through(&o, w, 1); }

int main(int c, char **v) {
  unsigned w = once(c, 1);
#ifdef LEVEL_O1 // which does not follow memory past other stores
  w = rol(w, 1);
#else
  struct outer z = {last}, y = {onward, &z}, x = {onward, &y};
  w = x.f(&x, w, 1);
#endif
#pragma unroll
  for (int i = 0; i < 2; i++) w = table[i](w, 1);
  return cycle(w) != 32;
}
