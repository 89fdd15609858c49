#include "methods/report/result.h"

#include "mesh/mesh.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

fg_status fg_method_begin(const fg_mesh *mesh, const void *given, void *options, size_t size,
                          fg_result **result, fg_context *context) {
  *result = NULL;
  memset(options, 0, size);
  if (!mesh || !mesh->finished)
    return fg_fail(context, FG_BAD_INPUT, "the mesh is not finished: call fg_mesh_finish first");
  if (!given) return FG_OK;
  const size_t given_size = *(const size_t *)given;
  if (given_size < sizeof(size_t))
    return fg_fail(context, FG_BAD_OPTION, "the options have no size: set them up with FG_OPTIONS");
  for (size_t k = size; k < given_size; k++)
    if (((const char *)given)[k])
      return fg_fail(context, FG_BAD_OPTION, "an option needs a newer femgraph than " FG_VERSION);
  memcpy(options, given, FG_MIN(size, given_size));
  return FG_OK;
}

void fg_result_add(fg_result *result, fg_item item) {
  item.key = fg_take_copy(&result->pool, item.key, (fg_offset)strlen(item.key) + 1, 1);
  if (item.key &&
      fg_reserve(&result->pool, &result->items, (fg_offset)result->count + 1, sizeof item))
    result->items[result->count++] = item;
}

void fg_result_number(fg_result *result, const char *key, double number) {
  fg_result_add(result, (fg_item){.key = key, .kind = FG_NUMBER, .number = number});
}

static void add_formatted(fg_result *result, fg_kind kind, const char *key, const char *format,
                          va_list arguments) {
  fg_text text = {.pool = &result->pool};
  fg_text_append_list(&text, format, arguments);
  fg_result_add(result, (fg_item){.key = key, .kind = kind, .text = text.letters});
}

void fg_result_text(fg_result *result, const char *key, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  add_formatted(result, FG_TEXT, key, format, arguments);
  va_end(arguments);
}

void fg_result_choice(fg_result *result, const char *key, const char *choices, int choice) {
  const fg_span name = fg_choice_name(choices, choice);
  fg_result_text(result, key, "%.*s", name.length, name.first);
}

void fg_result_warn(fg_result *result, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  add_formatted(result, FG_WARNING, "warning", format, arguments);
  va_end(arguments);
}

void fg_result_numbers(fg_result *result, const char *key, const double *values, fg_index count) {
  values = fg_take_copy(&result->pool, values, count, sizeof *values);
  fg_result_add(result, (fg_item){.key = key, .kind = FG_NUMBERS, .rows = count, .values = values});
}

void fg_result_indices(fg_result *result, const char *key, const fg_index *indices,
                       fg_index count) {
  indices = fg_take_copy(&result->pool, indices, count, sizeof *indices);
  fg_result_add(result,
                (fg_item){.key = key, .kind = FG_INDICES, .rows = count, .indices = indices});
}

void fg_result_matrix(fg_result *result, const char *key, fg_sparse *matrix) {
  fg_result_add(result, (fg_item){.key = key,
                                  .kind = FG_MATRIX,
                                  .rows = matrix->rows,
                                  .columns = matrix->columns,
                                  .starts = matrix->start,
                                  .indices = matrix->index,
                                  .values = matrix->value});
  fg_pool_absorb(&result->pool, &matrix->pool);
  *matrix = (fg_sparse){0};
}

void fg_result_table(fg_result *result, fg_kind kind, const char *key, const fg_text *text) {
  fg_result_add(result,
                (fg_item){.key = key, .kind = kind, .text = text->letters ? text->letters : ""});
}

double *fg_result_view(fg_result *result, fg_kind kind, fg_style style, const char *title,
                       fg_offset rows, int columns, int steps) {
  const fg_offset count = rows * columns * steps;
  double *values = fg_take(&result->pool, count, sizeof *values);
  if (!values) return NULL;
  for (fg_offset k = 0; k < count; k++) values[k] = NAN;
  fg_result_add(result, (fg_item){.key = title,
                                  .kind = kind,
                                  .style = style,
                                  .rows = rows,
                                  .columns = columns,
                                  .steps = steps,
                                  .values = values});
  return values;
}

void fg_result_pattern(fg_result *result, const char *title, const fg_sparse *matrix,
                       const fg_index *row_rank, const fg_index *column_rank, bool diagonal) {
  enum { MOST_BINS = 128 };
  const fg_offset rows = FG_MIN(matrix->rows, MOST_BINS);
  const fg_offset columns = FG_MIN(matrix->columns, MOST_BINS);
  if (rows == 0 || columns == 0) return;
  double *bins = fg_result_view(result, FG_PATTERN, FG_STYLE_COLOURS, title, rows, (int)columns, 1);
  if (!bins) return;
  memset(bins, 0, (size_t)(rows * columns) * sizeof *bins);
  for (fg_index j = 0; j < matrix->columns; j++) {
    const fg_offset column = (column_rank ? column_rank[j] : j) * columns / matrix->columns;
    if (diagonal) bins[column * columns + column]++;
    for (fg_offset k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
      const fg_index i = matrix->index[k];
      bins[(row_rank ? row_rank[i] : i) * rows / matrix->rows * columns + column]++;
    }
  }
}

fg_status fg_result_deliver(fg_result *built, fg_status status, fg_result **result,
                            fg_context *context) {
  *result = NULL;
  if (status == FG_OK) status = fg_pool_check(&built->pool, context);
  if (status == FG_OK) {
    *result = malloc(sizeof **result);
    if (*result) {
      **result = *built;
      return FG_OK;
    }
    status = fg_no_memory(context);
  }
  fg_pool_free(&built->pool);
  return status;
}

const fg_item *fg_result_item(const fg_result *result, size_t position) {
  return position < result->count ? &result->items[position] : NULL;
}

const fg_item *fg_result_find(const fg_result *result, const char *key) {
  for (size_t k = 0; k < result->count; k++)
    if (strcmp(result->items[k].key, key) == 0) return &result->items[k];
  return NULL;
}

void fg_result_destroy(fg_result *result) {
  if (result) fg_pool_free(&result->pool);
  free(result);
}
