// Small workloads for interpreters. -DWORK=name chooses one.
#include <stdio.h>
#include <stdlib.h>

static long fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
static long calls(void) { return fibonacci(28); }

static long sieve(void) {
  enum { N = 600000 };
  static char composite[N];
  long primes = 0;
  for (long i = 2; i < N; i++) {
    if (composite[i]) continue;
    primes++;
    for (long j = 2 * i; j < N; j += i) composite[j] = 1;
  }
  return primes;
}

static long matrices(void) {
  enum { N = 100 };
  static double a[N][N], b[N][N], c[N][N];
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) a[i][j] = i - j, b[i][j] = (i + j) / 3.0;
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++)
      for (int k = 0; k < N; k++) c[i][j] += a[i][k] * b[k][j];
  return c[N / 2][N / 3];
}

struct node {
  struct node *child[2];
  unsigned key;
};

static long release(struct node *n, int depth) {
  if (!n) return 0;
  long sum = depth + release(n->child[0], depth + 1) + release(n->child[1], depth + 1);
  free(n);
  return sum;
}

static long trees(void) {
  struct node *root = 0;
  for (unsigned i = 0, key = 1; i < 40000; i++) {
    key = key * 1664525 + 1013904223;
    struct node **at = &root;
    while (*at) at = &(*at)->child[key > (*at)->key];
    *at = calloc(1, sizeof **at);
    (*at)->key = key;
  }
  return release(root, 0);
}

static long hashes(void) {
  static unsigned table[256];
  for (unsigned i = 0; i < 256; i++) {
    table[i] = i;
    for (int bit = 0; bit < 8; bit++) table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xedb88320 : 0);
  }
  unsigned crc = ~0u;
  for (unsigned i = 0; i < 1000000; i++) crc = table[(crc ^ i * i) & 255] ^ crc >> 8;
  return crc;
}

int main(void) { printf("%ld\n", WORK()); }
