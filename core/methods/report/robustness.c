#include "methods/report/robustness.h"

#include "analysis/changes.h"
#include "analysis/redundancy.h"
#include "base/arrays.h"
#include "structure/curves.h"

#include <math.h>
#include <string.h>

/* Over the cases that count for a design. */
static fg_status find_farthest(fg_solver *solver, const fg_cases *cases, double *farthest,
                               fg_context *context) {
  static const fg_solve_options figures_alone = {0};
  fg_status status = FG_OK;
  fg_loads loads = {0};
  fg_response response = {solver->model, cases, &figures_alone, .out = NULL};
  for (fg_index k = fg_first_design_case(cases); k < cases->count; k++) {
    FG_TRY(fg_find_loads(solver->model, cases, k, &loads, context));
    FG_TRY(fg_solver_apply(solver, loads.nodal, loads.settlement, 0, context));
    FG_TRY(fg_response_add(&response, k, solver, &loads, context));
  }
  *farthest = response.greatest[FG_DISPLACEMENT].value;
done:
  fg_response_end(&response);
  fg_pool_free(&loads.pool);
  return status;
}

/* It is infinite if what is left cannot carry the loads, or is too near a mechanism to solve. */
static fg_status try_without(fg_solver *solver, const fg_cases *cases, fg_index first,
                             fg_material *materials, double *farthest, fg_context *context) {
  const fg_on_curve *curves = solver->model->structure.curves;
  fg_context quiet = {.threads = context->threads};
  fg_update update = {0};
  for (fg_index e = first; e != FG_NONE; e = curves[e].next) materials[e].is_removed = true;
  fg_status status = fg_update_create(solver, materials, &update, &quiet);
  if (status == FG_OK) status = find_farthest(&update.solver, cases, farthest, &quiet);
  if (status == FG_BAD_INPUT || status == FG_FAILED) *farthest = INFINITY, status = FG_OK;
  for (fg_index e = first; e != FG_NONE; e = curves[e].next) materials[e].is_removed = false;
  fg_update_free(&update);
  return fg_context_adopt(context, &quiet, status);
}

static fg_status rank_members(fg_solver *solver, const fg_cases *cases, const double *shares,
                              fg_result *out, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_structure *structure = &solver->model->structure;
  const fg_mesh *mesh = structure->mesh;
  const fg_index elements = structure->element_count;
  fg_material *materials =
      fg_take_copy(&pool, solver->model->material, elements, sizeof *materials);
  fg_index *first = fg_take(&pool, elements, sizeof *first), count = 0;
  fg_index *order = fg_take(&pool, elements, sizeof *order);
  double *key = fg_take(&pool, elements, sizeof *key), whole = 0, without = 0;
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(find_farthest(solver, cases, &whole, context));
  for (fg_index e = 0; e < elements; e++) {
    if (structure->curves[e].first != e) continue;
    FG_TRY(fg_progress(context, "removing each member", (double)e / elements));
    FG_TRY(try_without(solver, cases, e, materials, &without, context));
    first[count] = e, key[count++] = -without;
  }
  FG_TRY(fg_order_by_value(key, count, order, context));
  fg_text table = {.pool = &out->pool};
  fg_text_append(&table,
                 "rank\telement\tfrom\tto\tredundancy\tcritical\tmax_displacement\tratio\n");
  for (fg_index k = 0; k < count; k++) {
    const fg_index member = first[order[k]];
    const fg_on_curve *on = &structure->curves[member];
    double share = 0;
    without = -key[order[k]];
    for (fg_index e = member; e != FG_NONE; e = structure->curves[e].next) share += shares[e];
    fg_text_append(&table, "%d\t" FG_TAG "\t" FG_TAG "\t" FG_TAG "\t%.9g\t%d\t%.17g\t%.9g\n", k + 1,
                   mesh->element_tag[structure->elements[member]],
                   mesh->node_tag[fg_curve_end(structure, on, 0)],
                   mesh->node_tag[fg_curve_end(structure, on, 1)], share, isinf(without) != 0,
                   without, without == whole ? 1 : without / whole);
  }
  fg_result_table(out, FG_TABLE, "ranking", &table);
done:
  fg_pool_free(&pool);
  return status;
}

static void report_shares(const fg_structure *structure, const double *shares, bool views,
                          fg_result *out) {
  double *view = views ? fg_result_view(out, FG_ELEMENT_FIELD, FG_STYLE_COLOURS, "Redundancy",
                                        structure->mesh->element_count, 1, 1)
                       : NULL;
  fg_text table = {.pool = &out->pool};
  fg_text_append(&table, "element\tredundancy\n");
  for (fg_index e = 0; e < structure->element_count; e++) {
    if (view) view[structure->elements[e]] = shares[e];
    fg_text_append(&table, FG_TAG "\t%.17g\n", structure->mesh->element_tag[structure->elements[e]],
                   shares[e]);
  }
  fg_result_table(out, FG_TABLE, "redundancy_table", &table);
}

fg_status fg_report_robustness(fg_solver *solver, const fg_cases *cases,
                               const fg_solve_options *options, fg_result *out,
                               fg_context *context) {
  const double doubtful = 1e-4; /* for a sum that should be a whole number */
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_model *model = solver->model;
  double *shares = fg_take(&pool, model->structure.element_count, sizeof *shares), total = 0;
  FG_TRY(fg_pool_check(&pool, context));
  FG_TRY(fg_find_redundancy(model, shares, &total, context));
  fg_result_number(out, "redundancy", total);
  if (fabs(total - round(total)) > doubtful)
    fg_result_warn(out,
                   "the redundancies have lost accuracy to rounding: their sum is %.1g off a whole "
                   "number; cut the members into fewer elements",
                   fabs(total - round(total)));
  if (options->redundancy) report_shares(&model->structure, shares, options->views, out);
  if (options->ranking) FG_TRY(rank_members(solver, cases, shares, out, context));
done:
  fg_pool_free(&pool);
  return status;
}
