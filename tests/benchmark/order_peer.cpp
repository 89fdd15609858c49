// Times Boost's orderings, or a skyline Cholesky factorisation, on a symmetric pattern.
//
//   bench_order rcm|sloan|skyline FILE
//
// FILE holds 32-bit integers: the size, the rows' starts, and their ascending columns, with the
// diagonal. An ordering needs a connected pattern. Prints the seconds, then any order.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/cuthill_mckee_ordering.hpp>
#include <boost/graph/sloan_ordering.hpp>

#include <chrono>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <numeric>
#include <string>
#include <vector>

namespace {

using Integers = std::vector<std::int32_t>;

struct Pattern {
  int size;
  Integers start, column;
};

Integers read(std::istream &file, int count) {
  Integers values(count);
  file.read(reinterpret_cast<char *>(values.data()), std::streamsize{4} * count);
  return values;
}

template <typename Work> void print_seconds(Work work) {
  const auto began = std::chrono::steady_clock::now();
  work();
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count()
            << '\n';
}

// Building Boost's graph is left out of the time.
void order(const Pattern &pattern, bool sloan) {
  namespace b = boost;
  using Priority = b::property<b::vertex_priority_t, double>;
  using Colour = b::property<b::vertex_color_t, b::default_color_type, Priority>;
  b::adjacency_list<b::vecS, b::vecS, b::undirectedS, Colour> graph(pattern.size);
  for (int row = 0; row < pattern.size; row++)
    for (int k = pattern.start[row]; k < pattern.start[row + 1]; k++)
      if (pattern.column[k] > row) add_edge(row, pattern.column[k], graph);
  std::vector<std::size_t> found(pattern.size);
  const auto colours = get(b::vertex_color, graph);
  const auto degrees = make_degree_map(graph);
  print_seconds([&] {
    if (sloan)
      sloan_ordering(graph, found.begin(), colours, degrees, get(b::vertex_priority, graph));
    else
      cuthill_mckee_ordering(graph, found.rbegin(), colours, degrees);
  });
  for (const std::size_t vertex : found) std::cout << vertex << '\n';
}

// Row by row within the envelope, on the Laplacian plus the identity.
void factorise(const Pattern &pattern) {
  std::vector<std::vector<double>> rows(pattern.size);
  const auto first = [&](int row) { return pattern.column[pattern.start[row]]; };
  for (int row = 0; row < pattern.size; row++) {
    rows[row].resize(row - first(row) + 1);
    for (int k = pattern.start[row]; pattern.column[k] < row; k++)
      rows[row][pattern.column[k] - first(row)] = -1;
    rows[row].back() = pattern.start[row + 1] - pattern.start[row];
  }
  print_seconds([&] {
    for (int i = 0; i < pattern.size; i++)
      for (int j = first(i); j <= i; j++) {
        const int from = std::max(first(i), first(j));
        const double *own = &rows[i][from - first(i)], *other = &rows[j][from - first(j)];
        double &entry = rows[i][j - first(i)];
        entry -= std::transform_reduce(own, own + (j - from), other, 0.0);
        entry = j < i ? entry / rows[j].back() : std::sqrt(entry);
      }
  });
}

} // namespace

int main(int count, char **words) try {
  if (count != 3) return 2;
  std::ifstream file(words[2], std::ios::binary);
  Pattern pattern{read(file, 1)[0], {}, {}};
  pattern.start = read(file, pattern.size + 1);
  pattern.column = read(file, pattern.start.back());
  if (!file) return 1;
  const std::string task = words[1];
  if (task == "skyline")
    factorise(pattern);
  else
    order(pattern, task == "sloan");
} catch (...) {
  return 1;
}
