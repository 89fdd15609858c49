#include "support/analysis.h"

const char *const solve_methods[] = {"displacement", "force", "diacoptic", "codiacoptic"};

fg_status try_solve(const fg_mesh *mesh, fg_solve_options options) {
  fg_result *result = NULL;
  options.size = sizeof options;
  const fg_status status = fg_solve(mesh, &options, &result, &test_context);
  fg_result_destroy(result);
  return status;
}

fg_result *solved(const fg_mesh *mesh, fg_solve_options options, const char *method) {
  fg_result *result = NULL;
  options.size = sizeof options;
  options.method = method;
  options.views = options.node_table = 1;
  options.member_table = mesh->dimension == 1;
  assert_ok(fg_solve(mesh, &options, &result, &test_context));
  return result;
}

double table_cell(const fg_result *result, const char *table, fg_index row, const char *column) {
  const char *name = result_item(result, table)->text, *cell = name;
  for (fg_index k = 0; k <= row; k++) cell += strcspn(cell, "\n") + 1;
  for (;;) {
    const size_t length = strcspn(name, "\t\n");
    if (length == strlen(column) && !strncmp(name, column, length)) return strtod(cell, NULL);
    if (name[length] != '\t') fail_now("the table has no column %s", column);
    name += length + 1;
    cell += strcspn(cell, "\t") + 1;
  }
}

double view_difference(const fg_result *first, const fg_result *second, const char *title) {
  const fg_item *a = result_item(first, title), *b = result_item(second, title);
  double size = 0, difference = 0;
  for (fg_offset k = 0; k < a->rows * a->columns; k++) {
    assert_int_equal(isnan(a->values[k]), isnan(b->values[k]));
    size = fmax(size, fabs(a->values[k]));
    difference = fmax(difference, fabs(fabs(a->values[k]) - fabs(b->values[k])));
    if (a->kind == FG_NODE_FIELD) difference = fmax(difference, fabs(a->values[k] - b->values[k]));
  }
  return difference > 0 ? difference / size : 0;
}

void assert_methods_agree(const fg_mesh *mesh, fg_solve_options options, int methods) {
  fg_solve_options direct = options;
  direct.parts = direct.modes = 0;
  fg_result *first = solved(mesh, direct, solve_methods[0]);
  for (int m = options.parts ? 0 : 1; m < FG_MIN(methods, ALL_METHODS); m++) {
    fg_result *other = solved(mesh, options, solve_methods[m]);
    for (const fg_item *item = first->items; item < first->items + first->count; item++)
      if (item->kind >= FG_NODE_FIELD && item->kind != FG_SEGMENTS &&
          !(view_difference(first, other, item->key) < 1e-9))
        fail_now("%s differs by %g by the %s method", item->key,
                 view_difference(first, other, item->key), solve_methods[m]);
    fg_result_destroy(other);
  }
  fg_result_destroy(first);
}

typedef struct analysis {
  const fg_mesh *mesh;
  fg_solve_options options;
} analysis;

static fg_status attempt(void *data) {
  const analysis *given = data;
  return try_solve(given->mesh, given->options);
}

void assert_survives_no_memory(const fg_mesh *mesh, fg_solve_options options, int methods) {
  options.views = options.node_table = options.modes = 1;
  options.member_table = mesh->dimension == 1;
  for (int m = 0; m < methods; m++) {
    options.method = solve_methods[m];
    options.matrices = m == 0;
    fail_each_allocation(attempt, &(analysis){mesh, options});
  }
}
