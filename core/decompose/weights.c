#include "decompose/weights.h"

#include "mesh/clauses.h"

#include <math.h>
#include <string.h>

/* An element in no group weighs 1, and a later clause overrides an earlier one. */
static fg_status weigh_groups(const fg_mesh *mesh, const char *text, fg_index count,
                              const fg_index *elements, double *weights, fg_context *context) {
  fg_status status = FG_OK;
  fg_clauses clauses;
  FG_TRY(fg_parse_clauses(mesh, text, "weight", "weights", &clauses, context));
  bool *is_load = fg_take_zeroed(&clauses.pool, mesh->element_count, sizeof *is_load);
  FG_TRY(fg_pool_check(&clauses.pool, context));
  for (fg_index k = 0; k < count; k++) is_load[elements[k]] = true, weights[elements[k]] = 1;
  for (fg_index c = 0; c < clauses.count; c++) {
    const fg_clause *clause = &clauses.clause[c];
    const fg_span group = clause->group;
    if (clause->term_count > 1 || !clause->terms[0].has_value || clause->terms[0].value < 0)
      FG_TRY(fg_fail(context, FG_BAD_OPTION, "weights of \"%.*s\": write one number, 0 or more",
                     group.length, group.first));
    bool counts = false;
    for (fg_index k = 0; k < clause->element_count; k++) {
      weights[clause->elements[k]] = clause->terms[0].value;
      counts |= is_load[clause->elements[k]];
    }
    if (!counts)
      FG_TRY(fg_fail(context, FG_BAD_INPUT,
                     "weights: \"%.*s\" holds only points and boundary elements, which are no "
                     "load; name a group of the elements that they lie on",
                     group.length, group.first));
  }
done:
  fg_pool_free(&clauses.pool);
  return status;
}

/* A view on nodes gives an element the mean of its corners. */
static fg_status weigh_by_view(const fg_mesh *mesh, const fg_field *field, fg_index count,
                               const fg_index *elements, double *weights, fg_context *context) {
  if (field->components != 1)
    return fg_fail(context, FG_BAD_INPUT,
                   "weights: the view \"%s\" has %d components; name one of scalars", field->name,
                   field->components);
  fg_pool pool = {0};
  double *values = fg_take(&pool, fg_mesh_count(mesh, field->space), sizeof *values);
  if (!values) return fg_no_memory(context);
  fg_spread_field(mesh, field, values);
  fg_status status = FG_OK;
  for (const fg_index *element = elements; element < elements + count; element++) {
    const bool on_nodes = field->space == FG_NODES;
    const fg_index *places = on_nodes ? fg_element_nodes(mesh, *element) : element;
    const int size = on_nodes ? fg_element_topology(mesh, *element)->corners : 1;
    weights[*element] = 0;
    for (int k = 0; k < size; k++) {
      const double value = values[places[k]];
      if (!(value >= 0))
        FG_TRY(fg_fail(context, FG_BAD_INPUT,
                       "weights: the view \"%s\" has %s value on %s " FG_TAG
                       "; give each a weight of 0 or more",
                       field->name, value < 0 ? "a negative" : "no", on_nodes ? "node" : "element",
                       fg_mesh_tags(mesh, field->space)[places[k]]));
      weights[*element] += value / size;
    }
  }
done:
  fg_pool_free(&pool);
  return status;
}

fg_status fg_read_weights(const fg_mesh *mesh, const char *text, fg_index count,
                          const fg_index *elements, double *weights, fg_context *context) {
  fg_status status = FG_OK;
  const fg_span name = fg_span_trim(fg_span_of(text));
  bool is_view = !strchr(text, ':');
  for (fg_index k = 0; k < mesh->field_count; k++)
    is_view |= fg_span_is(name, mesh->fields[k].name);
  if (is_view) {
    const fg_field *field = NULL;
    FG_TRY(
        fg_find_field(mesh, name, "weights, having no colon as in \"group: 8\"", &field, context));
    FG_TRY(weigh_by_view(mesh, field, count, elements, weights, context));
  } else {
    FG_TRY(weigh_groups(mesh, text, count, elements, weights, context));
  }
  double total = 0;
  for (fg_index k = 0; k < count; k++) total += weights[elements[k]];
  if (!isnormal(total))
    FG_TRY(fg_fail(context, FG_BAD_INPUT,
                   "weights: they add up to %g; the sum must be positive and finite", total));
done:
  return status;
}
