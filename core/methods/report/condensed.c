#include "methods/report/condensed.h"

#include "analysis/superelement.h"
#include "methods/report/response.h"
#include "structure/groups.h"

#include <math.h>
#include <string.h>

fg_status fg_check_reduction(const fg_solve_options *o, int method, fg_context *context) {
  const bool condenses = fg_span_trim(fg_span_of(o->condense)).length > 0;
  if (o->modes < 0 || o->parts < 0 || o->part_modes < 0)
    return fg_fail(context, FG_BAD_OPTION, "modes and parts cannot be negative");
  if (condenses && !o->matrices)
    return fg_fail(context, FG_BAD_OPTION,
                   "condense: the super-element is written as the matrices; ask for those too");
  if (condenses && (method != FG_BY_DISPLACEMENTS || o->modes || o->parts > 1 || o->node_table ||
                    o->member_table || o->redundancy || o->ranking))
    return fg_fail(
        context, FG_BAD_OPTION,
        "condense: nothing is solved, so leave out the method, the parts and the tables, "
        "and ask for part-modes in place of modes");
  if (o->part_modes && !condenses && (method != FG_BY_DISPLACEMENTS || !o->modes || o->parts < 2))
    return fg_fail(context, FG_BAD_OPTION,
                   "part-modes goes with condense, or with parts and modes by the displacement "
                   "method");
  return FG_OK;
}

fg_status fg_clamp_boundary(const fg_mesh *mesh, const fg_solve_options *options, fg_texts *texts,
                            fg_pool *pool, fg_boundary *boundary, fg_context *context) {
  fg_status status = FG_OK;
  fg_structure part;
  fg_clauses named = {0};
  fg_text supports = {.pool = pool};
  FG_TRY(fg_structure_read(mesh, texts, &part, context));
  FG_TRY(fg_refuse_guides(&part, "condense", context));
  FG_TRY(fg_parse_groups(mesh, options->condense, "condense", &named, context));
  bool *is_kept = boundary->is_kept = fg_take_zeroed(pool, part.places, sizeof *is_kept),
       any = false;
  boundary->spring = fg_take_zeroed(pool, part.places, sizeof *boundary->spring);
  FG_TRY(fg_pool_check(pool, context));
  fg_text_append(&supports, "%s", texts->supports ? texts->supports : "");
  FG_EACH_CLAUSE(clause, &named) {
    FG_TRY(fg_place_clause(&part, false, clause, context));
    for (fg_index k = 0; k < clause->element_count; k++)
      FG_EACH_ROW(node, &mesh->element_nodes, clause->elements[k]) {
        for (fg_index place = *node * part.freedoms; place < (*node + 1) * part.freedoms; place++)
          any |= is_kept[place] = !part.held[place];
      }
  }
  for (const fg_restraint *link = part.links; link && link < part.links + part.link_count; link++)
    for (int d = 0; d < part.freedoms; d++) {
      const double along = link->along[d] * (part.direction[d] >= FG_RX ? part.lever : 1);
      boundary->spring[link->node * part.freedoms + d] += along * along / link->flexibility;
    }
  for (fg_span rest = fg_span_of(options->condense); rest.length > 0;) {
    const fg_span group = fg_cut_at(&rest, ';');
    if (group.length > 0) fg_text_append(&supports, "; %.*s: fixed", group.length, group.first);
  }
  FG_TRY(fg_pool_check(pool, context));
  texts->supports = supports.letters;
  if (!any)
    status =
        fg_fail(context, FG_BAD_INPUT,
                "condense: the supports hold all of those groups; name the groups at which the "
                "part joins others, and leave them out of the supports");
done:
  fg_pool_free(&named.pool);
  fg_structure_free(&part);
  return status;
}

/* Adds a full matrix, without its zeros. */
static fg_status add_matrix(const char *key, fg_index rows, fg_index columns, const double *values,
                            fg_result *out, fg_context *context) {
  fg_sparse matrix;
  const fg_status status =
      fg_sparse_create(rows, columns, (fg_offset)rows * columns, true, &matrix, context);
  fg_offset count = 0;
  for (fg_index j = 0; status == FG_OK && j < columns; matrix.start[++j] = count)
    for (fg_index i = 0; i < rows; i++, values++)
      if (*values != 0) matrix.index[count] = i, matrix.value[count++] = *values;
  if (status == FG_OK) fg_result_matrix(out, key, &matrix);
  fg_sparse_free(&matrix);
  return status;
}

static void tabulate(const fg_superelement *element, const fg_cases *cases, fg_result *out) {
  const fg_structure *structure = &element->clamped->model->structure;
  fg_text table = {.pool = &out->pool}, names = {.pool = &out->pool};
  fg_text_append(&table, "freedom\tnode\tdirection\tx\ty\tz\n");
  for (fg_index j = 0; j < element->boundary; j++) {
    const fg_index node = element->place[j] / structure->freedoms;
    const double *xyz = structure->mesh->xyz[node];
    fg_text_append(&table, "%d\t" FG_TAG "\t%s\t%.17g\t%.17g\t%.17g\n", j + 1,
                   structure->mesh->node_tag[node],
                   fg_direction_name(structure->direction[element->place[j] % structure->freedoms]),
                   xyz[0], xyz[1], xyz[2]);
  }
  for (fg_index j = element->boundary; j < element->size; j++)
    fg_text_append(&table, "%d\t0\tmode\t0\t0\t0\n", j + 1);
  fg_result_table(out, FG_TABLE, "freedoms", &table);
  fg_text_append(&names, "column\tcase\n");
  for (fg_index k = 0; k < cases->count; k++)
    fg_text_append(&names, "%d\t%.*s\n", k + 1, cases->names[k].length, cases->names[k].first);
  fg_result_table(out, FG_TABLE, "load_cases", &names);
}

/* Each case is solved with the boundary held, and goes through the checks of any solution. */
static fg_status add_loads(fg_superelement *element, const fg_cases *cases, fg_result *out,
                           fg_context *context) {
  static const fg_solve_options checks_alone = {0};
  fg_status status = FG_OK;
  fg_solver *solver = element->clamped;
  fg_loads loads = {0};
  fg_response response = {solver->model, cases, &checks_alone, .out = NULL};
  double *columns = fg_take(&element->pool, element->size, cases->count * sizeof *columns);
  FG_TRY(fg_pool_check(&element->pool, context));
  for (fg_index k = 0; k < cases->count; k++) {
    FG_TRY(fg_find_loads(solver->model, cases, k, &loads, context));
    FG_TRY(fg_solver_apply(solver, loads.nodal, loads.settlement, 0, context));
    FG_TRY(fg_response_add(&response, k, solver, &loads, context));
    element->error = fmax(element->error, solver->error);
    fg_superelement_load(element, loads.nodal, columns + (fg_offset)k * element->size);
  }
  status = add_matrix("P", element->size, cases->count, columns, out, context);
done:
  fg_response_end(&response);
  fg_pool_free(&loads.pool);
  return status;
}

fg_status fg_report_condensed(const fg_model *model, const fg_cases *cases,
                              const fg_boundary *boundary, fg_index modes, double *error,
                              fg_result *out, fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  fg_solver solver = {0};
  fg_superelement element = {0};
  const fg_structure *structure = &model->structure;
  fg_index dense = 0;
  for (fg_index e = 0; e < structure->element_count; e++)
    dense += !isnan(model->material[e].density);
  const bool with_mass = model->mass || dense == structure->element_count;
  if (dense > 0 && !with_mass)
    fg_result_warn(out, "there is no matrix M, since %d elements have no density",
                   structure->element_count - dense);
  bool *is_kept = fg_take_zeroed(&pool, model->places, sizeof *is_kept);
  double *frequencies = fg_take(&pool, FG_MIN(modes, model->places), sizeof *frequencies);
  FG_TRY(fg_pool_check(&pool, context));
  memcpy(is_kept, boundary->is_kept, (size_t)fg_node_places(structure) * sizeof *is_kept);
  FG_TRY(fg_solver_create(model, FG_BY_DISPLACEMENTS, NULL, NULL, &solver, context));
  FG_TRY(fg_superelement_create(&solver, is_kept, with_mass, modes, &element, context));
  for (fg_offset j = 0; j < element.boundary; j++)
    element.stiffness[j * element.size + j] += boundary->spring[element.place[j]];
  fg_result_choice(out, "structure", FG_STRUCTURES, (int)structure->kind);
  fg_result_number(out, "unknowns", structure->equation_count + element.boundary);
  fg_result_number(out, "interface_unknowns", element.boundary);
  fg_result_number(out, "reduced_unknowns", element.size);
  for (fg_index k = 0; k < element.modes.count; k++)
    frequencies[k] = 1 / (2 * M_PI * sqrt(element.modes.flexibility[k]));
  if (modes > 0) fg_result_numbers(out, "part_frequencies", frequencies, element.modes.count);
  if (element.modes.count < modes)
    fg_result_warn(out, "with its boundary held, the part has only %d modes", element.modes.count);
  FG_TRY(add_matrix("K", element.size, element.size, element.stiffness, out, context));
  if (with_mass) FG_TRY(add_matrix("M", element.size, element.size, element.mass, out, context));
  FG_TRY(add_loads(&element, cases, out, context));
  tabulate(&element, cases, out);
  *error = element.error;
done:
  fg_superelement_free(&element);
  fg_solver_free(&solver);
  fg_pool_free(&pool);
  return status;
}
