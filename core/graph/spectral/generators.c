/* Cartesian products of any graphs (Kaveh, Optimal Structural Analysis, 9.5.1). Opposite edges of a
 * square belong to one factor, as do two that meet and lie on no square or on several (Feder,
 * 1992). The classes that this leaves are the factors, if the counts bear them out. */
#include "graph/spectral/generators.h"

#include "base/arrays.h"
#include "graph/spectral/spectral.h"

#include <math.h>

enum { MOST_DEGREE = 32 }; /* the work at a vertex goes with the fourth power */

static fg_index entry_of(const fg_graph *graph, fg_index from, fg_index to) {
  fg_offset k = graph->start[from];
  while (graph->index[k] != to) k++;
  return (fg_index)k;
}

/* The fourth vertex of the only square through `a`, `corner` and `b`, if that has no chord. */
static fg_index only_square(const fg_graph *graph, fg_index a, fg_index corner, fg_index b) {
  fg_index found = FG_NONE, count = 0;
  FG_EACH_ROW(other, graph, a) {
    if (*other != corner && fg_adjacent(graph, b, *other)) found = *other, count++;
  }
  return count == 1 && !fg_adjacent(graph, a, b) && !fg_adjacent(graph, corner, found) ? found
                                                                                       : FG_NONE;
}

/* `leader` starts as the identity on the entries of the graph, and ends as the class of each. */
static void class_edges(const fg_graph *graph, fg_index *leader) {
  for (fg_index corner = 0; corner < graph->columns; corner++)
    for (fg_index j = (fg_index)graph->start[corner]; j < graph->start[corner + 1]; j++) {
      const fg_index a = graph->index[j];
      fg_set_join(leader, j, entry_of(graph, a, corner));
      for (fg_index k = j + 1; k < graph->start[corner + 1]; k++) {
        const fg_index b = graph->index[k], fourth = only_square(graph, a, corner, b);
        fg_set_join(leader, j, fourth == FG_NONE ? k : entry_of(graph, b, fourth));
        if (fourth != FG_NONE) fg_set_join(leader, k, entry_of(graph, a, fourth));
      }
    }
  for (fg_index k = 0; k < fg_sparse_count(graph); k++) leader[k] = leader[leader[k]];
}

/* A factor, as what is left when the edges of all other classes are contracted. */
typedef struct generator {
  fg_graph graph;
  fg_index *place; /* of each vertex of the product */
  double value, *vector;
} generator;

static fg_status contract_others(const fg_graph *graph, const fg_index *class_of, fg_index kept,
                                 generator *made, fg_pool *pool, fg_context *context) {
  fg_index *place = made->place = fg_take_identity(pool, graph->columns), count = 0;
  if (!place) return fg_no_memory(context);
  for (fg_index vertex = 0; vertex < graph->columns; vertex++)
    for (fg_offset k = graph->start[vertex]; k < graph->start[vertex + 1]; k++)
      if (class_of[k] != kept) fg_set_join(place, vertex, graph->index[k]);
  for (fg_index vertex = 0; vertex < graph->columns; vertex++)
    place[vertex] = place[vertex] == vertex ? count++ : place[place[vertex]];
  const fg_status status = fg_graph_contract(graph, place, count, &made->graph, context);
  made->graph.value = NULL;
  return status;
}

/* Whether every choice of places is one vertex, and every edge of a factor is there for each. */
static bool fills_product(const fg_graph *graph, const generator *generators, int count,
                          bool *taken) {
  fg_offset vertices = 1, entries = 0;
  for (int a = 0; a < count; a++) {
    const fg_graph *factor = &generators[a].graph;
    vertices *= factor->columns;
    if (factor->columns < 2 || vertices > graph->columns) return false;
    entries += fg_sparse_count(factor) * (graph->columns / factor->columns);
  }
  if (vertices != graph->columns || entries != fg_sparse_count(graph)) return false;
  for (fg_index vertex = 0; vertex < graph->columns; vertex++) {
    fg_index cell = 0;
    for (int a = 0; a < count; a++)
      cell = cell * generators[a].graph.columns + generators[a].place[vertex];
    if (taken[cell]) return false;
    taken[cell] = true;
  }
  return true;
}

static fg_factor describe(const fg_graph *graph) {
  fg_factor factor = {.length = graph->columns};
  for (fg_index vertex = 0; vertex < graph->columns; vertex++)
    factor.general |= fg_graph_degree(graph, vertex) > 2;
  factor.cyclic = !factor.general && fg_graph_edges(graph) == graph->columns;
  return factor;
}

/* The vector of the factor with the least eigenvalue (9.4.1), and a trace of each other's. */
static fg_status combine(generator *generators, int count, fg_index vertices, fg_product *product,
                         fg_context *context) {
  const double tolerance = 1e-9; /* the eigenvalue is reported */
  const double trace = 1e-3;     /* breaks ties, and little else */
  fg_status status = FG_OK;
  for (int a = 0; a < count; a++) {
    generator *g = &generators[a];
    g->vector = fg_take(&product->pool, g->graph.columns, sizeof *g->vector);
    FG_TRY(fg_pool_check(&product->pool, context));
    /* With no context of the caller's, since the factors are small beside what follows. */
    fg_context quiet = {.threads = 1};
    FG_TRY(fg_context_adopt(
        context, &quiet,
        fg_laplacian_vectors(&g->graph, NULL, 1, tolerance, &g->value, g->vector, &quiet)));
    for (; g > generators && g[-1].value > g->value; g--) {
      const generator later = g[-1];
      g[-1] = *g, *g = later;
    }
  }
  product->vector = fg_take_zeroed(&product->pool, vertices, sizeof *product->vector);
  FG_TRY(fg_pool_check(&product->pool, context));
  for (int a = 0; a < count; a++) {
    const generator *g = &generators[a];
    const double scale = pow(trace, a) * sqrt(g->graph.columns);
    product->factor[product->count++] = describe(&g->graph);
    for (fg_index k = 0; k < vertices; k++) product->vector[k] += scale * g->vector[g->place[k]];
  }
  product->eigenvalue = generators[0].value;
done:
  return status;
}

fg_status fg_product_factorise(const fg_graph *graph, fg_product *product, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  generator generators[FG_MOST_FACTORS] = {0};
  fg_index classes[FG_MOST_FACTORS], bodies = 0;
  int count = 0;
  *product = (fg_product){0};
  for (fg_index vertex = 0; vertex < graph->columns; vertex++)
    if (fg_graph_degree(graph, vertex) > MOST_DEGREE) return FG_OK;
  if (fg_sparse_count(graph) > INT32_MAX) return FG_OK;
  fg_index *class_of = fg_take_identity(&pool, fg_sparse_count(graph));
  fg_index *body = fg_take(&pool, graph->columns, sizeof *body);
  bool *taken = fg_take_zeroed(&pool, graph->columns, sizeof *taken);
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_graph_components(graph, body, &bodies, context));
  if (bodies != 1) goto done;
  class_edges(graph, class_of);
  for (fg_index k = 0; k < fg_sparse_count(graph); k++) {
    if (class_of[k] != k) continue;
    if (count == FG_MOST_FACTORS) goto done;
    classes[count++] = k;
  }
  if (count < 2) goto done;
  for (int a = 0; a < count; a++)
    FG_TRY(contract_others(graph, class_of, classes[a], &generators[a], &pool, context));
  if (fills_product(graph, generators, count, taken))
    status = combine(generators, count, graph->columns, product, context);
done:
  for (int a = 0; a < count; a++) fg_sparse_free(&generators[a].graph);
  fg_pool_free(&pool);
  return status;
}
