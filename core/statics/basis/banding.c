/* The K-total graph has a vertex for each node and each member, and joins those that touch. A
 * search of it by levels numbers the nodes as a search of the nodes' own graph does, and each
 * member with the star of one of its ends. So that far smaller graph is ordered in its place
 * (Kaveh 5.10.2). A self-stress then takes the number of its furthest member (5.9.2 and 5.9.3).
 * O(entries). */
#include "statics/basis/banding.h"

#include "base/arrays.h"
#include "order/order.h"

static int threads_for(const fg_sparse *matrix, const fg_context *context) {
  enum { WORTH_THREADS = 65536 }; /* columns */
  return matrix->columns > WORTH_THREADS ? fg_threads(context) : 1;
}

static fg_status order_nodes(const fg_structure *structure, fg_index *order, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse nodes = {0};
  fg_graph graph = {0};
  FG_TRY(fg_mesh_incidence(structure->mesh, structure->element_count, structure->elements, &nodes,
                           context));
  FG_TRY(fg_graph_from_cliques(&nodes, &graph, context));
  const fg_order_plan plan = {FG_OBJECTIVE_BANDWIDTH, FG_EFFORT_FAST, .method = FG_ORDER_RCM};
  status = fg_order_graph(&graph, &plan, order, context);
done:
  fg_sparse_free(&nodes);
  fg_sparse_free(&graph);
  return status;
}

/* Orders `count` things by keys that are below `limit`, by counting. */
static fg_status order_by_count(const fg_index *keys, fg_index count, fg_index limit,
                                fg_index *order, fg_context *context) {
  fg_pool pool = {0};
  fg_index *next = fg_take_zeroed(&pool, (fg_offset)limit + 1, sizeof *next);
  if (!next) return fg_no_memory(context);
  for (fg_index k = 0; k < count; k++) next[keys[k] + 1]++;
  for (fg_index key = 0; key < limit; key++) next[key + 1] += next[key];
  for (fg_index k = 0; k < count; k++) order[next[keys[k]]++] = k;
  fg_pool_free(&pool);
  return FG_OK;
}

/* A hinge goes after the freedoms of its node. */
static fg_status rank_equations(fg_statics *statics, const fg_index *node_rank,
                                fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_structure *structure = statics->structure;
  fg_index *key = fg_take(&pool, structure->equation_count, sizeof *key);
  fg_index *order = fg_take(&pool, structure->equation_count, sizeof *order);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index place = 0; place < structure->places; place++)
    if (structure->equation[place] != FG_NONE)
      key[structure->equation[place]] = node_rank[fg_node_of_place(structure, place)];
  FG_TRY(
      order_by_count(key, structure->equation_count, structure->mesh->node_count, order, context));
  fg_invert(order, structure->equation_count, statics->equation_rank);
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_band_equilibrium(fg_statics *statics, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_structure *structure = statics->structure;
  const fg_index nodes = structure->mesh->node_count, forces = fg_force_count(statics);
  fg_index *order = fg_take(&pool, nodes, sizeof *order);
  fg_index *rank = fg_take(&pool, nodes, sizeof *rank);
  fg_index *later_end = fg_take(&pool, forces, sizeof *later_end);
  statics->equation_rank = fg_take(&statics->pool, structure->equation_count, sizeof(fg_index));
  statics->force_order = fg_take(&statics->pool, forces, sizeof(fg_index));
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_pool_check(&statics->pool, context));

  FG_TRY(order_nodes(structure, order, context));
  fg_invert(order, nodes, rank);
  FG_TRY(rank_equations(statics, rank, context));
  for (fg_index force = 0; force < forces; force++)
    later_end[force] = FG_MAX(rank[statics->ends[force][0]], rank[statics->ends[force][1]]);
  status = order_by_count(later_end, forces, nodes, statics->force_order, context);
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_band_basis(fg_statics *statics, bool move_rows, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_sparse given = statics->basis;
  statics->basis = (fg_sparse){0};
  fg_index *last = fg_take(&pool, given.columns, sizeof *last);
  fg_index *rank = fg_take(&pool, given.rows, sizeof *rank),
           *order = rank; /* one after the other */
  const unsigned char *type = fg_take_copy(&pool, statics->type, given.columns, sizeof *type);
  FG_TRY(fg_pool_check(&pool, context));
  fg_invert(statics->force_order, given.rows, rank);
  if (move_rows) {
#pragma omp parallel for num_threads(threads_for(&given, context))
    for (fg_offset k = 0; k < fg_sparse_count(&given); k++) given.index[k] = rank[given.index[k]];
  }
#pragma omp parallel for num_threads(threads_for(&given, context))
  for (fg_index j = 0; j < given.columns; j++) {
    fg_index furthest = 0;
    FG_EACH_ROW(row, &given, j) furthest = FG_MAX(furthest, *row);
    last[j] = furthest;
  }
  FG_TRY(order_by_count(last, given.columns, given.rows, order, context));
  for (fg_index j = 0; j < given.columns; j++) statics->type[j] = type[order[j]];
  status =
      fg_sparse_select(&given, given.rows, NULL, given.columns, order, &statics->basis, context);
done:
  fg_sparse_free(&given);
  fg_pool_free(&pool);
  return status;
}

fg_offset fg_rectangular_bandwidth(const fg_sparse *matrix, const fg_context *context) {
  const double slope = (double)matrix->columns / FG_MAX(matrix->rows, 1);
  fg_offset right = 0, left = 0;
#pragma omp parallel for num_threads(threads_for(matrix, context)) reduction(max : right, left)
  for (fg_index j = 0; j < matrix->columns; j++) {
    if (fg_sparse_length(matrix, j) == 0) continue;
    fg_index top = INT32_MAX, bottom = 0;
    FG_EACH_ROW(row, matrix, j) top = FG_MIN(top, *row), bottom = FG_MAX(bottom, *row);
    right = FG_MAX(right, j - (fg_offset)(top * slope));
    left = FG_MAX(left, (fg_offset)(bottom * slope) - j);
  }
  return fg_sparse_count(matrix) > 0 ? right + left + 1 : 0;
}
