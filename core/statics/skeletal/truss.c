#include "statics/skeletal/truss.h"

#include "base/heap.h"
#include "base/vectors.h"

#include <string.h>

static fg_status find_bars(fg_truss *truss, fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = truss->structure;
  fg_network members = {0}, *bars = &truss->bars;
  FG_TRY(fg_network_of_members(structure, FG_NEVER_GROUNDED, &members, context));
  bool *stays = fg_take(&members.pool, members.vertices, sizeof *stays);
  FG_TRY(fg_pool_check(&members.pool, context));
  for (fg_index vertex = 0; vertex < members.vertices; vertex++)
    stays[vertex] = !fg_is_split(structure, &members, vertex, structure->tolerance);
  FG_TRY(fg_network_contract(&members, stays, bars, &truss->runs, context));
  truss->direction = fg_take(&bars->pool, bars->edges, sizeof *truss->direction);
  FG_TRY(fg_pool_check(&bars->pool, context));
  for (fg_index bar = 0; bar < bars->edges; bar++) {
    fg_subtract(fg_joint_position(truss, bars->ends[bar][1]),
                fg_joint_position(truss, bars->ends[bar][0]), truss->direction[bar]);
    if (structure->dimension == 2) truss->direction[bar][2] = 0;
    fg_normalise(truss->direction[bar]);
  }
done:
  fg_network_free(&members);
  return status;
}

typedef struct fixing {
  int count, lacking; /* the bars, and the directions that they and the supports leave free */
  fg_index bar[3];
  double error; /* how loosely they hold the joint */
} fixing;

/* Chooses bars to fixed joints, which have a finite `error`: each time the most telling. */
static fixing choose_fixing(const fg_truss *truss, const double *error, fg_index vertex) {
  fixing chosen = {0};
  double unit[3][3] = {{0}};
  int rank = 0;
  for (int axis = 0; axis < truss->structure->dimension; axis++)
    if (fg_joint_equation(truss, vertex, axis) == FG_NONE) unit[rank++][axis] = 1;
  for (; rank < truss->structure->dimension; rank++) {
    double best = INFINITY;
    FG_EACH_ROW(bar, &truss->bars.incident, vertex) {
      double rest[3];
      memcpy(rest, truss->direction[*bar], sizeof rest);
      for (int j = 0; j < rank; j++) fg_add_scaled(rest, -fg_dot(rest, unit[j]), unit[j]);
      const double sine = fg_normalise(rest);
      const double loose = error[fg_other_end(&truss->bars, *bar, vertex)] + 1 / (sine * sine);
      if (sine < 1e-3 || loose >= best) continue;
      best = loose;
      chosen.bar[chosen.count] = *bar;
      memcpy(unit[rank], rest, sizeof rest);
    }
    if (isinf(best)) break;
    chosen.count++;
    chosen.error = fmax(chosen.error, best);
  }
  chosen.lacking = truss->structure->dimension - rank;
  return chosen;
}

/* Ranks the bars from a joint to the fixed ones. */
static void fix_joint(fg_truss *truss, fg_index vertex, double *error, fg_index *ranked) {
  const fixing chosen = choose_fixing(truss, error, vertex);
  for (int k = 0; k < chosen.count; k++) truss->rank[chosen.bar[k]] = (*ranked)++;
  FG_EACH_ROW(bar, &truss->bars.incident, vertex) {
    if (truss->rank[*bar] != FG_NONE || isinf(error[fg_other_end(&truss->bars, *bar, vertex)]))
      continue;
    truss->rank[*bar] = (*ranked)++;
    truss->generators[truss->generator_count++] = *bar;
  }
  error[vertex] = chosen.error;
}

/* Joints that can be fixed come first; of those, the ones with the most `links`, which fills the
 * notches in the front; and of those, the ones that are held best. */
static double priority(const fg_truss *truss, const double *error, fg_index vertex,
                       fg_index links) {
  if (fg_network_degree(&truss->bars, vertex) > FG_HUB) return -1e9 * links;
  const fixing next = choose_fixing(truss, error, vertex);
  return 1e12 * next.lacking - 1e9 * links + next.error;
}

static fg_status order_bars(fg_truss *truss, fg_context *context) {
  fg_status status = FG_OK;
  const fg_network *bars = &truss->bars;
  fg_pool pool = {0};
  fg_heap front = fg_heap_take(&pool, bars->vertices);
  double *error = fg_take(&pool, bars->vertices, sizeof *error);
  fg_index *links = fg_take_filled(&pool, bars->vertices, 0);
  fg_index *roots = fg_take(&pool, bars->vertices, sizeof *roots), ranked = 0;
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_order_by_degree(bars, roots, context));
  for (fg_index vertex = 0; vertex < bars->vertices; vertex++) error[vertex] = INFINITY;
  for (fg_index k = 0; k < bars->vertices && fg_network_degree(bars, roots[k]) > 0; k++) {
    if (isinf(error[roots[k]])) fg_heap_put(&front, roots[k], 0);
    while (front.count > 0) {
      const fg_index vertex = fg_heap_pop(&front);
      fix_joint(truss, vertex, error, &ranked);
      FG_EACH_ROW(bar, &bars->incident, vertex) {
        const fg_index other = fg_other_end(bars, *bar, vertex);
        if (isinf(error[other]))
          fg_heap_put(&front, other, priority(truss, error, other, ++links[other]));
      }
    }
  }
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_truss_create(const fg_structure *structure, fg_truss *truss, fg_context *context) {
  fg_status status = FG_OK;
  *truss = (fg_truss){.structure = structure};
  FG_TRY(find_bars(truss, context));
  truss->rank = fg_take_filled(&truss->bars.pool, truss->bars.edges, FG_NONE);
  truss->generators = fg_take(&truss->bars.pool, truss->bars.edges, sizeof *truss->generators);
  FG_TRY(fg_pool_check(&truss->bars.pool, context));
  status = order_bars(truss, context);
done:
  return status;
}

void fg_truss_free(fg_truss *truss) {
  fg_sparse_free(&truss->runs);
  fg_network_free(&truss->bars);
}
