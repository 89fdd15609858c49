#include "statics/continuum/shortcuts.h"

#include "base/arrays.h"
#include "statics/continuum/projection.h"

#include <string.h>

/* The nodes of the patches that are tried, in the plane and in a solid. */
static const int patch_nodes[2][3] = {{48, 192, 768}, {32, 48, 96}};

/* A patch's merit is the squared length of its self-stress over its members, plus this many. */
enum { MEMBERS_FOR_A_COLUMN = 50 };

fg_status fg_shortcuts_create(const fg_cells *cells, const fg_expansion *expansion,
                              const fg_members *members, fg_shortcuts *shortcuts,
                              fg_context *context) {
  fg_status status = FG_OK;
  fg_sparse ends = {0};
  const fg_index nodes = cells->mesh->node_count;
  *shortcuts = (fg_shortcuts){cells, .members = members->count};
  fg_pool *pool = &shortcuts->pool;
  shortcuts->force = fg_take_filled(pool, members->count, FG_NONE);
  shortcuts->body = fg_take_filled(pool, members->count, FG_NONE);
  shortcuts->is_reached = fg_take_zeroed(pool, nodes, sizeof *shortcuts->is_reached);
  shortcuts->node = fg_take(pool, nodes, sizeof *shortcuts->node);
  shortcuts->member = fg_take(pool, members->count, sizeof *shortcuts->member);
  shortcuts->patch_force = fg_take(pool, members->count, sizeof *shortcuts->patch_force);
  shortcuts->tension = fg_take(pool, members->count, sizeof *shortcuts->tension);
  FG_TRY(fg_pool_check(pool, context));
  for (fg_index c = 0; c < cells->count; c++)
    for (int bar = 0; bar < cells->cell[c].shape->bars; bar++) {
      const fg_index member = members->of_bar[cells->cell[c].first_bar + bar];
      if (member == FG_GROUND_MEMBER) continue;
      shortcuts->force[member] = cells->cell[c].first_force + bar;
      shortcuts->body[member] = expansion->body[c];
    }
  FG_TRY(fg_sparse_create(nodes, 0, 0, false, &ends, context));
  for (fg_index member = 0; member < members->count; member++) {
    const fg_index force = shortcuts->force[member];
    FG_TRY(fg_sparse_append(&ends, force == FG_NONE ? 0 : 2, cells->statics->ends[FG_MAX(force, 0)],
                            NULL, context));
  }
  status = fg_sparse_transpose(&ends, &shortcuts->members_at, context);
done:
  fg_sparse_free(&ends);
  return status;
}

void fg_shortcuts_free(fg_shortcuts *shortcuts) {
  fg_sparse_free(&shortcuts->members_at);
  fg_pool_free(&shortcuts->pool);
}

/* By chance, in proportion to its squared tension: the largest would be the same each time. */
static fg_index draw_member(fg_shortcuts *work, const double *given) {
  double left = fg_random_unit(&work->seed) * fg_inner_product(given, given, work->members);
  fg_index member = 0;
  while (member < work->members - 1 && (left -= given[member] * given[member]) >= 0) member++;
  return member;
}

/* A search by levels from a member's ends, within its body. Returns the members between the nodes
 * that it reaches. */
static fg_index gather_patch(fg_shortcuts *work, fg_index start, fg_index most_nodes) {
  fg_index(*ends)[2] = work->cells->statics->ends, nodes = 0, members = 0;
  for (int end = 0; end < 2; end++)
    work->is_reached[work->node[nodes++] = ends[work->force[start]][end]] = true;
  for (fg_index head = 0; head < nodes; head++) {
    FG_EACH_ROW(member, &work->members_at, work->node[head]) {
      const fg_index *own = ends[work->force[*member]], other = own[own[0] == work->node[head]];
      if (work->body[*member] != work->body[start]) continue;
      if (!work->is_reached[other] && nodes < most_nodes)
        work->is_reached[work->node[nodes++] = other] = true;
      if (work->is_reached[other] && other == own[1]) work->member[members++] = *member;
    }
  }
  while (nodes > 0) work->is_reached[work->node[--nodes]] = false;
  return members;
}

/* Overwrites `found` if this patch has more than the `merit` so far. */
static fg_status try_patch(fg_shortcuts *work, const double *given, fg_index most_nodes,
                           double *found, double *merit, fg_context *context) {
  const fg_index start = draw_member(work, given);
  if (work->force[start] == FG_NONE) return FG_OK;
  const fg_bar_tensions bars = {gather_patch(work, start, most_nodes), work->patch_force,
                                work->tension, work->body[start] == FG_GROUND_BODY};
  for (fg_index k = 0; k < bars.count; k++) {
    work->patch_force[k] = work->force[work->member[k]];
    work->tension[k] = given[work->member[k]];
  }
  double length;
  const fg_status status = fg_make_self_stress(work->cells, bars, &length, context);
  const double own = length * length / (bars.count + MEMBERS_FOR_A_COLUMN);
  if (own <= *merit) return status;
  *merit = own;
  memset(found, 0, (size_t)work->members * sizeof *found);
  for (fg_index k = 0; k < bars.count; k++) found[work->member[k]] = work->tension[k];
  return status;
}

fg_status fg_find_shortcut(fg_shortcuts *shortcuts, const double *given, double *found,
                           bool *is_found, fg_context *context) {
  fg_status status = FG_OK;
  double merit = 0;
  for (size_t k = 0; k < FG_COUNT(*patch_nodes); k++)
    FG_TRY(try_patch(shortcuts, given, patch_nodes[shortcuts->cells->dimension - 2][k], found,
                     &merit, context));
done:
  *is_found = merit > 0;
  return status;
}
