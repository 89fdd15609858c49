#include "statics/steady.h"

#include "sparse/lu.h"

#include <math.h>

/* Appends the selected mechanism as it shows at the free places, without its smallest entries. */
static fg_status append_motion(const fg_motions *motions, const fg_structure *steady,
                               fg_index *rows, double *values, fg_sparse *shapes,
                               fg_context *context) {
  const double negligible = 1e-9 * fabs(fg_mechanism_peak(motions).amount);
  fg_index count = 0;
  for (fg_index node = 0; node < steady->mesh->node_count; node++) {
    if (motions->bodies.of_node[node] == FG_NONE) continue;
    double motion[FG_DIRECTIONS];
    fg_motion_of_node(motions, node, motion);
    for (int d = 0; d < steady->freedoms; d++) {
      rows[count] = node * steady->freedoms + d;
      values[count] = motion[steady->direction[d]];
      count += !steady->held[rows[count]] && fabs(values[count]) > negligible;
    }
  }
  return count > 0 ? fg_sparse_append(shapes, count, rows, values, context) : FG_OK;
}

/* A dependent unknown of a lone joint is a place. For the others, LU factors choose the places. */
static fg_status hold_mechanisms(fg_motions *motions, fg_structure *steady, fg_context *context) {
  fg_status status = FG_OK;
  const fg_bodies *bodies = &motions->bodies;
  const fg_index places = steady->mesh->node_count * steady->freedoms;
  const fg_index *dependent = motions->echelon.order + motions->echelon.rank;
  fg_pool pool = {0};
  fg_sparse shapes = {0}, by_place = {0};
  fg_lu lu = {0};
  fg_index *place_of = fg_take_filled(&pool, bodies->unknowns, FG_NONE);
  fg_index *rows = fg_take(&pool, places, sizeof *rows);
  double *values = fg_take(&pool, places, sizeof *values);
  FG_TRY(fg_pool_check(&pool, context));
  for (fg_index place = 0; place < places && steady->kind == FG_TRUSS; place++) {
    const fg_index body = bodies->of_node[place / steady->freedoms];
    if (body != FG_NONE && bodies->body[body].radius == 0)
      place_of[bodies->body[body].first_unknown + place % steady->freedoms] = place;
  }
  FG_TRY(fg_sparse_create(places, 0, 0, true, &shapes, context));
  for (fg_index k = 0; k < motions->mechanisms; k++)
    if (place_of[dependent[k]] != FG_NONE) steady->held[place_of[dependent[k]]] = true;
  for (fg_index k = 0; k < motions->mechanisms; k++) {
    if (place_of[dependent[k]] != FG_NONE) continue;
    FG_TRY(fg_progress(context, "holding mechanisms", (double)k / motions->mechanisms));
    fg_select_mechanism(motions, k);
    FG_TRY(append_motion(motions, steady, rows, values, &shapes, context));
  }
  FG_TRY(fg_sparse_transpose(&shapes, &by_place, context));
  FG_TRY(fg_lu_create(&by_place, &lu, context));
  for (fg_index k = 0; k < shapes.columns; k++) steady->held[lu.echelon.order[k]] = true;
done:
  fg_lu_free(&lu);
  fg_sparse_free(&by_place);
  fg_sparse_free(&shapes);
  fg_pool_free(&pool);
  return status;
}

/* Holds the rigid motions, and if asked the mechanisms, in a copy of the structure. */
static fg_status hold_motions(fg_motions *motions, bool with_mechanisms, fg_structure *steady,
                              fg_context *context) {
  fg_status status = FG_OK;
  const fg_structure *structure = motions->bodies.structure;
  const fg_index places = structure->places;
  steady->held = fg_take_copy(&steady->pool, structure->held, places, sizeof(bool));
  steady->equation = fg_take_copy(&steady->pool, structure->equation, places, sizeof(fg_index));
  FG_TRY(fg_pool_check(&steady->pool, context));
  for (int k = 0; k < motions->rigid; k++) steady->held[motions->anchor[k]] = true;
  if (with_mechanisms) FG_TRY(hold_mechanisms(motions, steady, context));
  steady->equation_count = 0;
  for (fg_index place = 0; place < places; place++)
    if (steady->equation[place] != FG_NONE)
      steady->equation[place] = steady->held[place] ? FG_NONE : steady->equation_count++;
  steady->held_count += structure->equation_count - steady->equation_count;
done:
  return status;
}

fg_status fg_steady_structure(fg_motions *motions, fg_structure *steady, fg_context *context) {
  const fg_structure *structure = motions->bodies.structure;
  *steady = *structure;
  steady->pool = (fg_pool){0};
  steady->rounding = 0;
  if (motions->near == 0 && (motions->mechanisms == 0 || structure->tolerance == FG_RANK_TOLERANCE))
    return FG_OK;
  return hold_motions(motions, true, steady, context);
}

fg_status fg_anchor_structure(fg_motions *motions, fg_structure *steady, fg_context *context) {
  return steady->held_count > 0 ? FG_OK : hold_motions(motions, false, steady, context);
}
