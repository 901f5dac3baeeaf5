// The 32 copies of the argument share one slot, or the stack overflows.
struct pt { long a[120]; };
__attribute__((noinline)) void use(struct pt *p) { __asm__ volatile("" :: "r"(p) : "memory"); }
static void show(struct pt b) { use(&b); }
struct pt g;
#define X4(s) s s s s
__attribute__((noinline)) long walk(long n) { if (!n) { X4(X4(show(g); show(g);)) return 0; } long r = walk(n - 1); use(0); return r; }
int main(void) { return walk(1000); }
