/* Strong and direct products of paths and cycles: grids with diagonals, and of diagonals alone. */
#include "graph/product.h"

#include <stdlib.h>

static fg_index factor_degree(fg_factor factor, fg_index place) {
  return factor.cyclic ? 2 : (place > 0) + (place < factor.length - 1);
}

/* Whether each vertex has just the neighbours that its place calls for. No two may share a place.
 */
static bool has_its_edges(const fg_graph *graph, const fg_product *product) {
  const bool strong = product->kind == FG_STRONG; /* an edge may stand still along a factor */
  for (fg_offset vertex = 0; vertex < graph->columns; vertex++) {
    fg_index due = 1;
    for (int a = 0; a < product->count; a++) {
      const fg_factor factor = product->factor[a];
      const fg_index place = product->place[product->count * vertex + a];
      due *= factor_degree(factor, place) + strong;
      FG_EACH_ROW(other, graph, vertex) {
        const fg_index step = abs(product->place[(fg_offset)product->count * *other + a] - place);
        if (step != 1 && !(strong && step == 0) && !(factor.cyclic && step == factor.length - 1))
          return false;
      }
    }
    if (fg_graph_degree(graph, (fg_index)vertex) != due - strong) return false;
  }
  return true;
}

/* Checks the product, and improves on the book's eigenvalue by the Rayleigh quotient (9.3.5). */
static void conclude(const fg_graph *graph, fg_product *product) {
  if (!has_its_edges(graph, product)) product->count = 0;
  if (product->count == 0) {
    product->place = NULL;
    return;
  }
  double energy = 0, sum = 0, squares = 0;
  for (fg_offset vertex = 0; vertex < graph->columns; vertex++) {
    const double entry =
        fg_factor_eigenvector(product->factor[0], product->place[product->count * vertex]);
    sum += entry, squares += entry * entry;
    FG_EACH_ROW(other, graph, vertex) {
      energy += entry *
                (entry - fg_factor_eigenvector(product->factor[0],
                                               product->place[(fg_offset)product->count * *other]));
    }
  }
  product->eigenvalue = energy / (squares - sum * sum / graph->columns);
}

/* ---- Strong ---- */

/* The vertices that are in or beside both. */
static fg_index overlap(const fg_graph *graph, fg_index a, fg_index b) {
  fg_index count = 2;
  FG_EACH_ROW(other, graph, a) { count += fg_adjacent(graph, b, *other); }
  return count;
}

/* Whether `z`, seen from `x`, lies between it and `y`: see is_diagonal. */
static bool lies_between(const fg_graph *graph, fg_index x, fg_index z, fg_index y) {
  const fg_index around_x = fg_graph_degree(graph, x) + 1, around_z = fg_graph_degree(graph, z) + 1;
  const fg_index near = overlap(graph, x, z);
  return overlap(graph, x, y) < near ||
         (near == around_x && around_x < around_z && overlap(graph, z, y) == around_z &&
          around_z <= fg_graph_degree(graph, y));
}

/* A dispensable edge (Hammack and Imrich, 2009), told by the sizes of the neighbourhoods alone. */
static bool is_diagonal(const fg_graph *graph, fg_index x, fg_index y) {
  FG_EACH_ROW(z, graph, x) {
    if (fg_adjacent(graph, y, *z) && lies_between(graph, x, *z, y) && lies_between(graph, y, *z, x))
      return true;
  }
  return false;
}

/* Counted with itself, a vertex has 2 or 3 neighbours along each of two or three factors. */
static bool has_strong_degrees(const fg_graph *graph) {
  enum { IN_PLANE = 3 * 3, IN_SPACE = 3 * 3 * 3, EITHER = 2 * 2 * 2 * IN_SPACE };
  fg_index most = 0;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    const fg_index around = fg_graph_degree(graph, vertex) + 1;
    if (EITHER % around != 0) return false;
    most = FG_MAX(most, around);
  }
  return most == IN_PLANE || most == IN_SPACE;
}

fg_status fg_product_recognise_strong(const fg_graph *graph, fg_product *product,
                                      fg_context *context) {
  fg_status status = FG_OK;
  fg_graph grid = {0};
  *product = (fg_product){0};
  if (!has_strong_degrees(graph)) return FG_OK;
  FG_TRY(fg_sparse_create(graph->columns, graph->columns, fg_sparse_count(graph), false, &grid,
                          context));
  fg_offset count = 0;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    FG_EACH_ROW(other, graph, vertex) {
      if (!is_diagonal(graph, vertex, *other)) grid.index[count++] = *other;
    }
    grid.start[vertex + 1] = count;
  }
  FG_TRY(fg_product_recognise(&grid, product, context));
  product->kind = FG_STRONG;
  conclude(graph, product);
done:
  fg_sparse_free(&grid);
  return status;
}

/* ---- Direct ---- */

/* A component is unrolled on the plane, square by square. Where the walk meets a vertex again at
 * another place, it has been round a cycle. */
typedef struct unrolling {
  const fg_graph *graph;
  fg_index (*place)[2];
  fg_index (*around)[4]; /* the neighbours of an inner vertex, anticlockwise from the north-east */
  fg_index *queue, length;
  bool *seen;
  fg_index period[2]; /* or 0 */
} unrolling;

static bool on_square(const fg_graph *graph, fg_index a, fg_index corner, fg_index b) {
  return fg_opposite(graph, a, corner, b) != FG_NONE;
}

/* Puts the neighbours of an inner vertex in turn, given two that lie on a square. Beside a border
 * some squares are missing, but never two opposite ones. */
static bool orient(unrolling *u, fg_index inner, int way, fg_index ahead, fg_index left) {
  fg_index rest[4], count = 0, *around = u->around[inner];
  FG_EACH_ROW(other, u->graph, inner) {
    if (*other != ahead && *other != left) rest[count++] = *other;
  }
  if (count != 2) return false;
  const bool swapped =
      on_square(u->graph, ahead, inner, rest[0]) || on_square(u->graph, left, inner, rest[1]);
  around[way] = ahead, around[(way + 1) % 4] = left;
  around[(way + 2) % 4] = rest[swapped], around[(way + 3) % 4] = rest[!swapped];
  return true;
}

static fg_index common_divisor(fg_index a, fg_index b) {
  while (b != 0) {
    const fg_index rest = a % b;
    a = b, b = rest;
  }
  return a;
}

static bool unroll(unrolling *u, fg_index root) {
  static const int steps[4][2] = {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}};
  const fg_graph *graph = u->graph;
  const fg_index *beside = graph->index + graph->start[root];
  int first = 0, second = 1;
  while (first < 2 && !on_square(graph, beside[first], root, beside[second]))
    if (++second == 4) second = ++first + 1;
  if (!orient(u, root, 0, beside[first], beside[second])) return false;
  u->seen[u->queue[0] = root] = true;
  u->length = 1, u->period[0] = u->period[1] = 0;
  for (fg_index head = 0; head < u->length; head++) {
    const fg_index vertex = u->queue[head], *around = u->around[vertex];
    for (int way = 0; way < 4 && fg_graph_degree(graph, vertex) == 4; way++) {
      const fg_index next = around[way];
      for (int a = 0; a < 2; a++) {
        const fg_index place = u->place[vertex][a] + steps[way][a];
        if (!u->seen[next]) u->place[next][a] = place;
        u->period[a] = common_divisor(u->period[a], abs(place - u->place[next][a]));
      }
      if (u->seen[next]) continue;
      u->seen[u->queue[u->length++] = next] = true;
      if (fg_graph_degree(graph, next) == 4 &&
          !orient(u, next, (way + 2) % 4, vertex,
                  fg_opposite(graph, next, vertex, around[(way + 3) % 4])))
        return false;
    }
  }
  return true;
}

/* Counts the places from 0, with the factor of the lower eigenvalue first. False if the component
 * has too few or too many vertices for its factors. */
static bool measure(unrolling *u, fg_factor factor[2]) {
  for (int a = 0; a < 2; a++) {
    fg_index low = 0, high = 0;
    for (fg_index k = 0; k < u->length; k++) {
      low = FG_MIN(low, u->place[u->queue[k]][a]);
      high = FG_MAX(high, u->place[u->queue[k]][a]);
    }
    factor[a] = (fg_factor){.length = u->period[a] ? u->period[a] : high - low + 1,
                            .cyclic = u->period[a] > 0};
    for (fg_index k = 0; k < u->length; k++)
      u->place[u->queue[k]][a] = (u->place[u->queue[k]][a] - low) % factor[a].length;
  }
  const double lead = fg_factor_eigenvalue(factor[1]) - fg_factor_eigenvalue(factor[0]);
  if (lead < 0 || (lead == 0 && factor[0].cyclic)) {
    const fg_factor first = factor[0];
    factor[0] = factor[1], factor[1] = first;
    for (fg_index k = 0; k < u->length; k++) {
      fg_index *place = u->place[u->queue[k]];
      const fg_index along = place[0];
      place[0] = place[1], place[1] = along;
    }
  }
  return llabs((long long)factor[0].length * factor[1].length - 2LL * u->length) <= 1;
}

fg_status fg_product_recognise_direct(const fg_graph *graph, fg_product *product,
                                      fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index count = graph->columns;
  *product = (fg_product){0};
  for (fg_index vertex = 0; vertex < count; vertex++)
    if (fg_graph_degree(graph, vertex) > 4) return FG_OK;
  unrolling u = {graph, .place = fg_take_zeroed(&product->pool, count, sizeof *u.place)};
  u.around = fg_take(&pool, count, sizeof *u.around);
  u.queue = fg_take(&pool, count, sizeof *u.queue);
  u.seen = fg_take_zeroed(&pool, count, sizeof *u.seen);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_pool_check(&product->pool, context));
  fg_factor halves[2][2];
  fg_index found = 0, placed = 0;
  for (fg_index root = 0; root < count; root++) {
    if (u.seen[root] || fg_graph_degree(graph, root) < 4) continue;
    if (found == 2 || !unroll(&u, root) || !measure(&u, halves[found++])) goto done;
    placed += u.length;
  }
  if (placed < count || found == 0) goto done;
  for (int a = 0; a < 2; a++) {
    product->factor[a] = halves[0][a];
    if (halves[found - 1][a].length != halves[0][a].length ||
        halves[found - 1][a].cyclic != halves[0][a].cyclic)
      goto done;
  }
  product->kind = found == 2 ? FG_DIRECT : FG_HALF_DIRECT;
  product->count = 2;
  product->place = u.place[0];
  conclude(graph, product);
done:
  fg_pool_free(&pool);
  return status;
}
