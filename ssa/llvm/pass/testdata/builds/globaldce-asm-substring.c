// That rol is a part of the word control in the module's assembly does not keep it.
__asm__(".pushsection .rodata\n.asciz \"control\"\n.popsection");
static inline __attribute__((always_inline)) unsigned rol(unsigned w, int n) { __asm__("roll %2,%0" : "=r"(w) : "0"(w), "I"(n)); return w; }
int main(int c, char **v) { return rol(c, 4) != 16; }
