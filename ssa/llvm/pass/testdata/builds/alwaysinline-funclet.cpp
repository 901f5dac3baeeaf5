// Bodies with funclets are inlined under invokes.
// target x86_64-pc-windows-msvc
void may(int); struct G { ~G() { may(0); } };
static __forceinline void in(int k) { G g; try { may(k); } catch (int) { may(2); } }
static __forceinline unsigned rol(unsigned w, int n) { G g; may(1); __asm__("roll %2,%0" : "=r"(w) : "0"(w), "I"(n)); return w; }
unsigned f(int k) { G h; try { in(k); } catch (...) { in(3); } return rol(k, 3); }
