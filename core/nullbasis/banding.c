/* The K-total graph has a vertex for each node and each member, and joins those that touch. A
 * search of it by levels numbers the nodes as a search of the members' own graph does, and each
 * member with the star of its first node. So that graph is ordered in its place, at a twentieth of
 * the size (Kaveh 5.10.2). A self-stress then takes the number of its furthest member (5.9.3).
 * O(entries). */
#include "nullbasis/banded.h"

#include "base/arrays.h"
#include "order/order.h"

static fg_status order_nodes(const fg_statics *statics, fg_index *order, fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse bars = {0};
  fg_graph graph = {0};
  const fg_index forces = statics->equilibrium.columns;
  FG_TRY(fg_sparse_create(statics->structure->mesh->node_count, forces, 0, false, &bars, context));
  bars.index = *statics->ends;
  for (fg_index force = 0; force <= forces; force++) bars.start[force] = 2 * (fg_offset)force;
  FG_TRY(fg_graph_from_cliques(&bars, &graph, context));
  const fg_order_plan plan = {FG_OBJECTIVE_BANDWIDTH, FG_EFFORT_FAST, .method = FG_ORDER_RCM};
  status = fg_order_graph(&graph, &plan, order, context);
done:
  fg_sparse_free(&bars);
  fg_sparse_free(&graph);
  return status;
}

static fg_status reorder(fg_sparse *matrix, const fg_index *row_rank, const fg_index *column_order,
                         fg_context *context) {
  fg_sparse given = *matrix;
  const fg_status status =
      fg_sparse_select(&given, given.rows, row_rank, given.columns, column_order, matrix, context);
  fg_sparse_free(&given);
  return status;
}

fg_status fg_band_equilibrium(fg_banded *banded, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_statics *statics = &banded->statics;
  const fg_structure *structure = statics->structure;
  const fg_index nodes = structure->mesh->node_count, forces = statics->equilibrium.columns;
  fg_index *order = fg_take(&pool, nodes, sizeof *order),
           *rank = fg_take(&pool, nodes, sizeof *rank);
  fg_index *row_rank = fg_take(&pool, structure->equation_count, sizeof *row_rank);
  uint64_t *keys = fg_take(&pool, forces, sizeof *keys);
  banded->place = fg_take(&statics->pool, structure->equation_count, sizeof(fg_index));
  banded->force_order = fg_take(&statics->pool, forces, sizeof(fg_index));
  banded->force_rank = fg_take(&statics->pool, forces, sizeof(fg_index));
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_pool_check(&statics->pool, context));

  FG_TRY(order_nodes(statics, order, context));
  fg_invert(order, nodes, rank);
  for (fg_index k = 0, row = 0; k < nodes; k++)
    for (int d = 0; d < structure->freedoms; d++) {
      const fg_index place = order[k] * structure->freedoms + d;
      if (structure->equation[place] == FG_NONE) continue;
      row_rank[structure->equation[place]] = row;
      banded->place[row++] = place;
    }
  for (fg_index force = 0; force < forces; force++) {
    const fg_index a = rank[statics->ends[force][0]], b = rank[statics->ends[force][1]];
    keys[force] = (uint64_t)FG_MAX(a, b) * (uint64_t)nodes + (uint64_t)FG_MIN(a, b);
  }
  FG_TRY(fg_order_by_key(keys, forces, banded->force_order, context));
  fg_give_back(&pool, keys);
  fg_invert(banded->force_order, forces, banded->force_rank);
  status = reorder(&statics->equilibrium, row_rank, banded->force_order, context);
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_band_basis(fg_banded *banded, bool move_rows, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_statics *statics = &banded->statics;
  fg_sparse *basis = &statics->basis;
  uint64_t *last = fg_take_zeroed(&pool, basis->columns, sizeof *last);
  fg_index *order = fg_take(&pool, basis->columns, sizeof *order);
  const unsigned char *type = fg_take_copy(&pool, statics->type, basis->columns, sizeof *type);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index j = 0; j < basis->columns; j++)
    for (fg_offset k = basis->start[j]; k < basis->start[j + 1]; k++) {
      if (move_rows) basis->index[k] = banded->force_rank[basis->index[k]];
      last[j] = FG_MAX(last[j], (uint64_t)basis->index[k]);
    }
  FG_TRY(fg_order_by_key(last, basis->columns, order, context));
  for (fg_index j = 0; j < basis->columns; j++) statics->type[j] = type[order[j]];
  status = reorder(basis, NULL, order, context);
done:
  fg_pool_free(&pool);
  return status;
}

fg_offset fg_rectangular_bandwidth(const fg_sparse *matrix) {
  const double slope = (double)matrix->columns / FG_MAX(matrix->rows, 1);
  fg_offset right = 0, left = 0;
  for (fg_index j = 0; j < matrix->columns; j++)
    for (fg_offset k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
      const fg_offset beyond = j - (fg_offset)(matrix->index[k] * slope);
      right = FG_MAX(right, beyond), left = FG_MAX(left, -beyond);
    }
  return fg_sparse_count(matrix) > 0 ? right + left + 1 : 0;
}
