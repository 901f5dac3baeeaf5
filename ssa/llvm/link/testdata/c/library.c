#include <stdio.h>

struct node { int value; struct node *next; };

int tentative[64];
const char *const names[] = {"zero", "one"};

static int counter = 200;
static int helper(int x) { return counter -= x; }
static int (*const step)(int) __attribute__((used, section("steps"))) = helper;

int sum(const struct node *n) { return n ? n->value + sum(n->next) : tentative[1] + tentative[63]; }
int unprototyped(int x) { return helper(x); }

__attribute__((weak)) int hook(void) { return 1; }
int old_hook(void) __attribute__((alias("hook")));

static int add(int x) { return x + x; }
static int (*pick(void))(int) { return add; }
int twice(int) __attribute__((ifunc("pick")));

__attribute__((constructor(101))) static void start(void) { puts("library starts"); }
