// A debug record that names probe does not keep it.
int absent_driver(void);
static int probe(void) { return absent_driver(); }
static inline int enabled(void) { return 0; }
static inline int add(int (*f)(void)) { return enabled() ? f() : 0; }
int main(void) { return add(probe); }
