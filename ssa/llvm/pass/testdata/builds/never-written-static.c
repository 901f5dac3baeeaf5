// It links only if the static is known to stay zero.
int absent(void);
static int debug;
int main(void) { return debug ? absent() : 0; }
