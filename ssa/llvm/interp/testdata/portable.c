// Prints the same on every target, and needs no header.
typedef __builtin_va_list va_list;
typedef __SIZE_TYPE__ size_t;
int printf(const char *, ...), snprintf(char *, size_t, const char *, ...), sscanf(const char *, const char *, ...);
int vprintf(const char *, va_list), rand(void), atexit(void (*)(void)), puts(const char *);
int strcmp(const char *, const char *), strncmp(const char *, const char *, size_t), toupper(int), ispunct(int);
char *strtok(char *, const char *), *strstr(const char *, const char *), *strrchr(const char *, int);
char *strncpy(char *, const char *, size_t), *strcat(char *, const char *), *strdup(const char *);
long long strtoll(const char *, char **, int);
unsigned long long strtoull(const char *, char **, int);
double strtod(const char *, char **), pow(double, double), frexp(double, int *), fmod(double, double), sqrt(double), log10(double);
void qsort(void *, size_t, size_t, int (*)(const void *, const void *)), *realloc(void *, size_t), free(void *), srand(unsigned);
void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *));

struct pair { int a, b; };
struct large { long long a, b, c; };
struct fields { unsigned low : 3; int middle : 9; unsigned high : 20; };

static double sum(int n, ...) {
  va_list list, copy;
  __builtin_va_start(list, n);
  __builtin_va_copy(copy, list);
  double total = __builtin_va_arg(copy, int);
  for (int i = 0; i < n; i++) {
    total += __builtin_va_arg(list, int);
    total += __builtin_va_arg(list, double);
    total += __builtin_va_arg(list, struct pair).b;
    total += __builtin_va_arg(list, long long);
    total += __builtin_va_arg(list, struct large).c;
  }
  __builtin_va_end(copy);
  __builtin_va_end(list);
  return total;
}

static void say(const char *format, ...) {
  va_list list;
  __builtin_va_start(list, format);
  vprintf(format, list);
  __builtin_va_end(list);
}

static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }
static void last(void) { puts("last"); }

int main(void) {
  atexit(last);
  struct pair p = {1, 2};
  struct large l = {3, 4, 5};
#define GROUP 1, 0.5, p, 1LL << 40, l
  say("%.1f %s %lld %g %c\n", sum(3, GROUP, GROUP, GROUP), "text", -1LL << 40, 0.25, 'x');

  const char *integers[] = {"%d", "%5d", "%-5d|", "%05d", "%+d", "% d", "%.3d", "%8.3d", "%.0d", "%u", "%x", "%#X", "%#o", "%hhd", "%hu"};
  for (int i = 0; i < 15; i++, puts(""))
    for (int x = -300; x <= 300; x += 300) printf(integers[i], x), printf(" ");
  const char *floats[] = {"%f", "%.0f", "%#.0f", "%10.2f", "%-+9.1f|", "%010.3f", "%e", "%.0E", "%g", "%#g", "%.3g", "%.17G", "%a", "%.2A"};
  const double some[] = {0, -0.0, 1, -2.5, 0.1, 123456789.125, 1e-5, 99999.96, 1e21, __builtin_inf(), -__builtin_nan("")};
  for (int i = 0; i < 14; i++, puts(""))
    for (int j = 0; j < 11; j++) printf(floats[i], some[j]), printf(" ");
  char text[40], *end;
  printf("%d %s|%*s|%-*.*s|%%\n", snprintf(text, 5, "%s", "overlong"), text, 4, "a", 4, 2, "bcd");

  int a, b, n;
  float f;
  char word[8];
  n = sscanf(" 12,0x1f 2.5e1abc rest", "%d,%i %f%3[a-c]", &a, &b, &f, word);
  printf("%d %d %d %g %s %d\n", n, a, b, f, word, sscanf("", "%d", &a));
  printf("%lld %lld %llu", strtoll(" -077", 0, 0), strtoll("99999999999999999999", 0, 10), strtoull("-1", 0, 10));
  double x = strtod("0x1.8p1x", &end);
  printf(" %g %s\n", x, end);

  strcat(strncpy(text, "a,b;", sizeof text), ";cd");
  printf("%s %s %d %d %c %d\n", strstr(text, ";;"), strrchr(text, ';'), strcmp(text, "a,c") < 0, strncmp(text, "a,c", 2), toupper('q'), !!ispunct('!'));
  char *copy = strdup(text);
  for (char *token = strtok(copy, ",;"); token; token = strtok(0, ",;")) puts(token);
  free(copy);

  int *numbers = 0;
  srand(7);
  for (n = 0; n < 6; n++) (numbers = realloc(numbers, (n + 1) * sizeof n))[n] = rand() % 1000;
  qsort(numbers, n, sizeof n, ascending);
  printf("%d %d %d\n", numbers[0], numbers[5], (int)((int *)bsearch(numbers + 4, numbers, n, sizeof n, ascending) - numbers));
  x = frexp(48, &a);
  printf("%g %d %g %g %.15g %g\n", x, a, pow(2, 10), fmod(-7, 3), sqrt(2), log10(1000));

  struct fields bits;
  bits.middle = -200, bits.low = 5, bits.middle++;
  int sizes[n];
  void *labels[] = {&&one, &&two};
  sizes[n - 1] = 1;
  goto *labels[sizes[n - 1]];
one:
  return 1;
two:
  printf("%d %d\n", bits.low, bits.middle);
  return 0;
}
