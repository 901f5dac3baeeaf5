#include <stdio.h>

struct node { int value; struct node *next; };
struct machine;

int tentative[2];
extern const char *const names[];
extern _Thread_local int depth;
extern int absent(void) __attribute__((weak));
extern int (*const __start_steps[])(int), (*const __stop_steps[])(int);

struct machine *machine_new(void);
int machine_run(struct machine *, const unsigned char *);
int sum(const struct node *), hook(void), old_hook(void), twice(int), counted(void);
int unprototyped();

static int counter = 100;
static int helper(int x) { return counter += x; }
static int (*const step)(int) __attribute__((used, section("steps"))) = helper;

int hook(void) { return 2; }

__attribute__((constructor(200))) static void start(void) { puts("main starts"); }
__attribute__((destructor)) static void stop(void) { puts("main stops"); }

int main(void) {
  struct node last = {4, 0}, first = {3, &last};
  tentative[1] = 5;
  int (*volatile maybe)(void) = absent;
  printf("%d %d %d %d\n", sum(&first), hook(), old_hook(), maybe ? maybe() : -1);
  printf("%d %s %d\n", machine_run(machine_new(), (const unsigned char *)"\0\0\1\0\2"), names[1], depth);
  printf("%d %d %d\n", twice(21), unprototyped(6), counted());
  for (int (*const *s)(int) = __start_steps; s < __stop_steps; s++)
    printf("step %d\n", (*s)(1));
}
