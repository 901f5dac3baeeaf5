#include <stdio.h>

struct node { double weight; };
struct machine { struct node total; };

_Thread_local int depth;
static int counter;

struct machine *machine_new(void) {
  static struct machine only = {{1}};
  return &only;
}

int machine_run(struct machine *m, const unsigned char *code) {
  static void *const labels[] = {&&add, &&twice, &&end};
  goto *labels[*code++];
add:
  m->total.weight++, depth++;
  goto *labels[*code++];
twice:
  m->total.weight *= 2, counter++;
  goto *labels[*code++];
end:
  return m->total.weight;
}

int counted(void) { return counter; }

__attribute__((constructor(200))) static void start(void) { puts("machine starts"); }
