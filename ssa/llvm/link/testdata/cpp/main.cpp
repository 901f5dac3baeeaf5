#include "shapes.h"

static Noisy mine("of main.cpp");

namespace {
struct Local : Shape {
  int area() const override { return -1; }
};
}

int main() {
  Stack<int> ints;
  Stack<long> longs;
  ints.push(call<ticket>());
  longs.push(visits);
  try {
    printf("%d\n", fill(ints, 2));
    printf("%d\n", fill(ints, 2));
  } catch (const Full &full) {
    printf("full at %d, %d\n", full.size, dynamic_cast<const VeryFull *>(&full) != nullptr);
  }
  Shape *shapes[] = {square(3), new Local, new Shape};
  for (Shape *shape : shapes) {
    printf("%d %d\n", shape->area(), dynamic_cast<Local *>(shape) != nullptr);
    delete shape;
  }
  printf("%d %d %ld %s\n", ticket(), visits, longs.items[0], Registry<int>::noisy.name);
}
