// Each size is known, computed or unknown as in LLVM, and the checks on it are gone before the back end.
#include <stdlib.h>
#define AI static inline __attribute__((always_inline))
extern void bad(void) __attribute__((error("wrong size")));
volatile int sink;
AI void most(void *p, size_t want) { size_t n = __builtin_object_size(p, 0); sink = 1; if (n != want) bad(); }
AI void least(void *p, size_t want) { size_t n = __builtin_object_size(p, 2); sink = 1; if (n != want) bad(); }
AI size_t now(void *p) { return __builtin_dynamic_object_size(p, 0); }
AI void constant(double x) { if (!__builtin_constant_p(x)) bad(); }
char global[20];
int main(int c, char **v) {
  char local[10], *either = c ? local + 2 : global;
  most(local + 3, 7); most(global + 5, 15); most(calloc(3, 8), 24); most(v, -1); least(v, 0);
  most(either, 20); least(either, 8);
  constant(1.5);
  int *heap = malloc(c * 40), *p = heap;
  for (int i = 0; i < sink + 2; i++) p += c;
  char vla[c + 6];
  return now(p) != 28 || now(heap + 20 * c) != 0 || now(vla + c) != 6 || now(either) != 8 || now(v) != (size_t)-1;
}
