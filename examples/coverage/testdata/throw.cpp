// Exceptions, a comdat, two kinds of destructor, and an exit from inside a call.
extern "C" int puts(const char *);
extern "C" void exit(int);
extern "C" int dprintf(int, const char *, ...);

extern "C" inline void thrower(int n) {
  if (n % 2) throw n;
}
extern "C" void caught() { dprintf(1, "caught\n"); }
extern "C" void late() { puts("late"); }

struct Static {
  ~Static() { late(); }
} object;

__attribute__((destructor)) static void destructor() { late(); }

int main() {
  for (int i = 0; i < 5; i++) {
    try {
      thrower(i);
    } catch (int) {
      caught();
    }
  }
  exit(0);
}
