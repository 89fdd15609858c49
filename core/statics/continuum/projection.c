#include "statics/continuum/projection.h"

#include "base/arrays.h"
#include "sparse/projector.h"

/* With rows for the bars' free ends alone. */
static fg_status form_equilibrium(const fg_cells *cells, fg_bar_tensions bars, fg_pool *pool,
                                  fg_sparse *matrix, fg_context *context) {
  fg_status status = FG_OK;
  const int dimension = FG_MIN(cells->dimension, 3);
  fg_index *nodes = fg_take(pool, 2 * (fg_offset)bars.count, sizeof *nodes), listed = 0;
  FG_TRY(fg_pool_check(pool, context));
  for (fg_index k = 0; k < bars.count; k++)
    for (int end = 0; end < 2; end++) {
      const fg_index node = nodes[listed] = cells->statics->ends[bars.force[k]][end];
      listed += !(bars.is_grounded && cells->on_ground[node]);
    }
  const fg_index count = fg_sort_distinct(nodes, listed);
  FG_TRY(fg_sparse_create(dimension * count, 0, 0, true, matrix, context));
  for (fg_index k = 0; k < bars.count; k++) {
    const fg_index *ends = cells->statics->ends[bars.force[k]];
    double along[3], values[6];
    fg_index rows[6], length = 0;
    fg_node_offset(cells->mesh, dimension, ends[0], ends[1], along);
    fg_normalise(along);
    for (int end = 0; end < 2; end++) {
      const fg_index at = fg_find_index(nodes, count, ends[end]);
      for (int axis = 0; at != FG_NONE && axis < dimension; axis++, length++) {
        rows[length] = dimension * at + axis;
        values[length] = end ? along[axis] : -along[axis];
      }
    }
    FG_TRY(fg_sparse_append(matrix, length, rows, values, context));
  }
done:
  return status;
}

fg_status fg_make_self_stress(const fg_cells *cells, fg_bar_tensions bars, double *length,
                              fg_context *context) {
  fg_pool pool = {0};
  fg_sparse matrix = {0};
  *length = 0;
  fg_status status = form_equilibrium(cells, bars, &pool, &matrix, context);
  if (status == FG_OK) status = fg_nearest_null_vector(&matrix, bars.tension, length, context);
  fg_sparse_free(&matrix);
  fg_pool_free(&pool);
  return status;
}
