/* The source of sample.ll:
   clang -S -emit-llvm -O0 -Xclang -disable-O0-optnone -fno-discard-value-names sample.c */
int printf(const char *, ...);

int collatz(int n) {
  int verbose = 0, steps = 0;
  while (n != 1) {
    if (verbose)
      printf("%d\n", n);
    if (n % 2)
      n = 3 * n + 1;
    else
      n = n / 2;
    steps++;
  }
  return steps;
}

int main(void) { printf("%d\n", collatz(27)); }
