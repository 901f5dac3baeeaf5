// What every program of pointers_test.go starts with. No type has padding, so every byte is defined.
typedef unsigned long size_t;
int printf(const char *, ...);
void *calloc(size_t, size_t), free(void *);
void *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t), *memset(void *, int, size_t);
#define NOINLINE __attribute__((noinline))

struct Pair { unsigned x, y; };
struct S { unsigned v[4]; unsigned long l; struct Pair pair; unsigned short h[4]; };
union U { unsigned v[4]; unsigned short h[8]; unsigned long l[2]; };
typedef unsigned __attribute__((may_alias, aligned(1))) any32;
typedef unsigned long __attribute__((may_alias, aligned(1))) any64;

// p, q, h and r have four elements and c has 16 bytes. one has one, and maybe is
// null or has one. Any of them may overlap any other, except r.
#define PARAMS unsigned x, unsigned n, unsigned *p, unsigned *q, unsigned *one, unsigned *maybe, unsigned short *h, \
  unsigned long *l, unsigned char *c, struct S *s, struct S *t, struct Pair *pair, unsigned *restrict r

struct S gs[2];
union U gn;
unsigned gu[8], gr[4], *gp = gu, sum, zero;

NOINLINE void note(unsigned v) { sum = sum * 31 + v; }
NOINLINE void poke(unsigned v) { gp[v & 3] += v | 1; }
NOINLINE unsigned peek(unsigned v) { return gp[v & 3]; }
NOINLINE void bump(unsigned *to) { *to = *to * 3 + 1; }
NOINLINE unsigned total(const unsigned *of) { return of[0] + 3 * of[1] + 5 * of[2] + 7 * of[3]; }
NOINLINE void keep(unsigned *what) { gp = what; }
NOINLINE unsigned *same(unsigned *what) { return what; }
NOINLINE struct S turned(struct S s) { s.v[0] += gs[0].v[1]; s.pair.x ^= s.v[3]; gs[0].l++; return s; }
static void add(unsigned *restrict to, const unsigned *restrict from) { to[0] += from[1]; to[1] ^= from[0]; to[0] += from[1]; }

NOINLINE void digest(const void *object, size_t size) {
  for (size_t i = 0; i < size; i++) note(((const unsigned char *)object)[i]);
}

NOINLINE unsigned roll(unsigned sides) {
  static unsigned state;
  state = state * 1664525 + 1013904223;
  return (state >> 16) % sides;
}

NOINLINE void fill(void *object, size_t size) {
  for (size_t i = 0; i < size; i++) ((unsigned char *)object)[i] = roll(256);
}

// There are few places to point to, so that pointers often overlap.
NOINLINE unsigned *four(void) { return roll(2) ? gu + roll(3) : gs[roll(2)].v; }
NOINLINE unsigned *single(void) { return roll(3) ? four() + roll(2) : &gs[roll(2)].pair.y; }

NOINLINE void try(const char *name, unsigned f(PARAMS)) {
  sum = 0;
  for (unsigned x = 0; x < 40; x++) {
    fill(gs, sizeof gs), fill(gu, sizeof gu), fill(gr, sizeof gr), fill(&gn, sizeof gn);
    gp = four();
    unsigned n = roll(5), *p = four(), *q = four(), *one = single(), *maybe = roll(3) ? single() : 0;
    unsigned short *h = gs[roll(2)].h;
    unsigned long *l = &gs[roll(2)].l;
    unsigned char *c = roll(2) ? (unsigned char *)four() : (unsigned char *)gs + roll(25);
    struct S *s = gs + roll(2), *t = gs + roll(2);
    note(f(x, n, p, q, one, maybe, h, l, c, s, t, &gs[roll(2)].pair, gr));
    digest(gs, sizeof gs), digest(gu, sizeof gu), digest(gr, sizeof gr), digest(&gn, sizeof gn);
  }
  printf("checksum = %X in %s\n", sum, name);
}
