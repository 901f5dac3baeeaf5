// Eigen's sparse solvers: expression templates many calls deep, orderings and indirect indexing.
#define NDEBUG
#include <Eigen/Sparse>
#include <cstdio>
#include <vector>

using Matrix = Eigen::SparseMatrix<double>;

// Heat on a square plate whose conductivity varies from place to place.
static Matrix plate(int side) {
  std::vector<Eigen::Triplet<double>> entries;
  auto join = [&](int a, int b) {
    double conductivity = 1 + (a * 7 + b) % 5;
    entries.insert(entries.end(), {{a, a, conductivity}, {b, b, conductivity}, {a, b, -conductivity}, {b, a, -conductivity}});
  };
  for (int cell = 0; cell < side * side; cell++) {
    entries.emplace_back(cell, cell, 0.01);
    if (cell % side > 0) join(cell, cell - 1);
    if (cell >= side) join(cell, cell - side);
  }
  Matrix m(side * side, side * side);
  m.setFromTriplets(entries.begin(), entries.end());
  return m;
}

template <class Solver> static void solve(const char *name, const Matrix &m) {
  Eigen::VectorXd heat = Eigen::VectorXd::LinSpaced(m.rows(), 0, 1);
  Solver solver(m);
  Eigen::VectorXd temperature = solver.solve(heat);
  std::printf("%s %.3f %d\n", name, temperature.maxCoeff(), (m * temperature - heat).norm() < 1e-6);
}

int main() {
  Matrix m = plate(170);
  solve<Eigen::SimplicialLDLT<Matrix>>("Cholesky", m);
  solve<Eigen::ConjugateGradient<Matrix, Eigen::Lower | Eigen::Upper>>("conjugate gradients", m);
  Matrix square = m * m;
  std::printf("%ld\n", long(Matrix(square * m.transpose() + square).nonZeros()));
}
