// {fmt}: parsing format strings, type-erased arguments, and printing numbers, dates and ranges.
#define FMT_HEADER_ONLY
#include <fmt/chrono.h>
#include <fmt/format.h>
#include <fmt/printf.h>
#include <fmt/ranges.h>
#include <array>
#include <tuple>

int main() {
  const char *names[] = {"anchor", "bolt", "cleat", "davit", "échelle"};
  unsigned long long seed = 1, sum = 0;
  fmt::memory_buffer line;
  for (int i = 0; i < 300000; i++) {
    seed = seed * 6364136223846793005 + 1442695040888963407;
    int count = seed >> 44;
    double price = count / 37.0;
    line.clear();
    auto out = std::back_inserter(line);
    fmt::format_to(out, "{:>8} {:*^12} {:+d} {:#x} {:b}|", i, names[count % 5], count - 500000, seed, count & 255);
    fmt::format_to(out, "{} {:.2f} {:{}.{}e}|", price, price, price * price, 16, i % 9);
    fmt::format_to(out, "{:%H:%M:%S} {}|", std::chrono::seconds(count), std::tuple(i % 2 == 0, 'x', std::array{i, count}));
    fmt::format_to(out, "{item}: {rest}", fmt::arg("item", names[i % 5]), fmt::arg("rest", fmt::sprintf("%-6d%5s", count, "each")));
    for (char c : line) sum = sum * 31 + c;
  }
  fmt::print("{}\n{:x}\n", fmt::to_string(line), sum);
}
