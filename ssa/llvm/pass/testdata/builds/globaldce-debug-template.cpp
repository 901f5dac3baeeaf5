// Debug info that names probe as the argument of a template does not keep it.
int absent();
static int probe() { return absent(); }
template <int (*f)()> struct Driver { static int add(bool enabled) { return enabled ? f() : 0; } };
int main() { return Driver<probe>::add(false); }
