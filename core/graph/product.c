/* Two edges of a product that meet belong to different factors exactly when they lie on a square.
 * So the axes can be traced from one corner, and the rest filled in square by square. */
#include "graph/product.h"

#include <math.h>

typedef struct axis {
  fg_factor factor;
  fg_index first; /* the vertex after the origin */
} axis;

bool fg_adjacent(const fg_graph *graph, fg_index a, fg_index b) {
  for (fg_offset k = graph->start[a]; k < graph->start[a + 1]; k++)
    if (graph->index[k] == b) return true;
  return false;
}

fg_index fg_opposite(const fg_graph *graph, fg_index a, fg_index corner, fg_index b) {
  for (fg_offset k = graph->start[a]; k < graph->start[a + 1]; k++)
    if (graph->index[k] != corner && fg_adjacent(graph, b, graph->index[k])) return graph->index[k];
  return FG_NONE;
}

/* Steps straight on from `*last` through `*vertex`, to FG_NONE at the end of a path. */
static void step(const fg_graph *graph, fg_index *last, fg_index *vertex) {
  fg_index next = FG_NONE;
  for (fg_offset k = graph->start[*vertex]; k < graph->start[*vertex + 1]; k++)
    if (graph->index[k] != *last && fg_opposite(graph, *last, *vertex, graph->index[k]) == FG_NONE)
      next = graph->index[k];
  *last = *vertex;
  *vertex = next;
}

/* A vertex of least degree, which is at an end of every path. FG_NONE if a degree is too high. */
static fg_index find_origin(const fg_graph *graph) {
  fg_index origin = graph->columns > 0 ? 0 : FG_NONE;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    if (fg_graph_degree(graph, vertex) > 2 * FG_MOST_FACTORS) return FG_NONE;
    if (fg_graph_degree(graph, vertex) < fg_graph_degree(graph, origin)) origin = vertex;
  }
  return origin;
}

/* Returns the number of axes, or 0 if their lengths do not multiply to the number of vertices. */
static int trace_axes(const fg_graph *graph, fg_index origin, axis *axes) {
  int count = 0;
  fg_offset vertices = 1;
  for (fg_offset k = graph->start[origin]; k < graph->start[origin + 1]; k++) {
    axis traced = {{.length = 1}, graph->index[k]};
    fg_index last = origin, vertex = traced.first;
    for (; vertex != FG_NONE && vertex != origin; step(graph, &last, &vertex))
      if (traced.factor.length++ == graph->columns) return 0;
    traced.factor.cyclic = vertex == origin;
    if (traced.factor.cyclic && last < traced.first) continue; /* it is also traced backwards */
    vertices *= traced.factor.length;
    if (count == FG_MOST_FACTORS || vertices > graph->columns) return 0;
    int place = count++;
    for (; place > 0 &&
           fg_factor_eigenvalue(axes[place - 1].factor) > fg_factor_eigenvalue(traced.factor);
         place--)
      axes[place] = axes[place - 1];
    axes[place] = traced;
  }
  return vertices == graph->columns ? count : 0;
}

/* Lists the vertices with the first coordinate running fastest. False if a square is missing. */
static bool fill_grid(const fg_graph *graph, const axis *axes, int count, fg_index *grid) {
  fg_index stride[FG_MOST_FACTORS + 1] = {1};
  for (int a = 0; a < count; a++) {
    stride[a + 1] = stride[a] * axes[a].factor.length;
    fg_index last = grid[0], vertex = axes[a].first;
    for (fg_index cell = stride[a]; cell < stride[a + 1]; cell++) {
      int lower = 0; /* the first axis along which this cell is not at the start */
      while (lower < a && cell % stride[lower + 1] == 0) lower++;
      if (lower == a) {
        grid[cell] = vertex;
        step(graph, &last, &vertex);
      } else {
        grid[cell] =
            fg_opposite(graph, grid[cell - stride[a]], grid[cell - stride[a] - stride[lower]],
                        grid[cell - stride[lower]]);
      }
      if (grid[cell] == FG_NONE) return false;
    }
  }
  return true;
}

/* Writes the coordinates. True if the grid holds each vertex once, and has the graph's edges. */
static bool check_grid(const fg_graph *graph, const axis *axes, int count, const fg_index *grid,
                       fg_index *places) {
  fg_offset edges = 0;
  for (fg_index cell = 0; cell < graph->columns; cell++) {
    fg_index *place = places + (fg_offset)count * grid[cell], stride = 1;
    if (place[0] != FG_NONE) return false;
    for (int a = 0; a < count; stride *= axes[a++].factor.length) {
      const fg_index length = axes[a].factor.length;
      place[a] = cell / stride % length;
      if (place[a] == 0 && !axes[a].factor.cyclic) continue;
      if (!fg_adjacent(graph, grid[cell], grid[cell + (place[a] == 0 ? length - 1 : -1) * stride]))
        return false;
      edges++;
    }
  }
  return edges == fg_graph_edges(graph);
}

fg_status fg_product_recognise(const fg_graph *graph, fg_product *product, fg_context *context) {
  fg_status status = FG_OK;
  axis axes[FG_MOST_FACTORS];
  *product = (fg_product){0};
  const fg_index origin = find_origin(graph);
  const int count = origin == FG_NONE ? 0 : trace_axes(graph, origin, axes);
  if (count == 0) return FG_OK;
  fg_index *grid = fg_take_filled(&product->pool, graph->columns, origin);
  product->place = fg_take_filled(&product->pool, (fg_offset)count * graph->columns, FG_NONE);
  FG_TRY(fg_pool_check(&product->pool, context));
  if (fill_grid(graph, axes, count, grid) && check_grid(graph, axes, count, grid, product->place))
    for (; product->count < count; product->count++)
      product->factor[product->count] = axes[product->count].factor;
  if (product->count == 0) product->place = NULL;
  product->eigenvalue = fg_factor_eigenvalue(axes[0].factor);
done:
  fg_give_back(&product->pool, grid);
  return status;
}

void fg_name_product(const fg_product *product, fg_text *name) {
  static const char *const signs[] = {" x ", " [x] ", " * ", " * "};
  for (int k = 0; k < product->count; k++) {
    const fg_factor factor = product->factor[k];
    const char *before = k > 0                             ? signs[product->kind]
                         : product->kind == FG_HALF_DIRECT ? "half of "
                                                           : "";
    fg_text_append(name, "%s%c%d", before,
                   factor.general  ? 'S'
                   : factor.cyclic ? 'C'
                                   : 'P',
                   factor.length);
  }
}

/* The phase that the eigenvector gains from one vertex to the next. */
static double phase_step(fg_factor factor) {
  return (factor.cyclic ? 2 : 1) * M_PI / factor.length;
}

double fg_factor_eigenvalue(fg_factor factor) {
  const double chord = 2 * sin(phase_step(factor) / 2);
  return chord * chord;
}

/* Any phase suits a cycle. This one gives no two of its vertices the same entry. */
double fg_factor_eigenvector(fg_factor factor, double coordinate) {
  return -cos(phase_step(factor) * (coordinate + (factor.cyclic ? 0.25 : 0.5)));
}
