// clang marks no lifetime for a compound literal. The inliner must, or the copies overflow the stack.
__attribute__((noinline)) void use(void *p) { __asm__ volatile("" :: "r"(p) : "memory"); }
static inline __attribute__((always_inline)) void show(void) { use(&(struct { long a[120]; }){0}); }
#define X4(s) s s s s
__attribute__((noinline)) long walk(long n) { if (!n) { X4(X4(show(); show();)) return 0; } long r = walk(n - 1); use(0); return r; }
int main(void) { return walk(1000); }
