#include "shapes.h"

static Noisy mine("of shapes.cpp");

template struct Stack<long>;

Shape::~Shape() { printf("drop a shape\n"); }

namespace {
struct Local : Shape {
  int side;
  Local(int side) : side(side) {}
  int area() const override { return side * side; }
};
}

Shape *square(int side) { return new Local(side); }

int fill(Stack<int> &stack, int n) {
  Noisy guard(Registry<int>::noisy.name);
  for (visits++; n > 0; n--)
    stack.push(call<ticket>());
  return stack.size;
}
