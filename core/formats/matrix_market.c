/* Matrix Market files (Boisvert, Pozo and Remington, 1996): square matrices in coordinate form. A
 * copy keeps each value as the text that it was. */
#include "formats/matrix_market.h"

#include "base/arrays.h"
#include "formats/copier.h"

#include <strings.h>

enum { GENERAL, SYMMETRIC, SKEW_SYMMETRIC, HERMITIAN };

static const char banner[] = "%%MatrixMarket";

typedef struct matrix {
  int values_each, symmetry;
  fg_index size, count;
  fg_index *rows, *columns; /* from 0 */
  const char **values;      /* in a copy: where each entry's start */
  fg_index *order;          /* and the entries as they are to stand */
  fg_pool pool;
} matrix;

static bool recognise(fg_bytes bytes) {
  return strncasecmp(bytes.first + strspn(bytes.first, " \t\r\n"), banner, strlen(banner)) == 0;
}

/* ---- Reading ---- */

static int find_word(fg_scanner *in, fg_span word, const char *choices) {
  for (int k = 0; fg_choice_name(choices, k).length > 0; k++)
    if (fg_span_equals(word, fg_choice_name(choices, k))) return k;
  fg_scan_fail(in, "\"%.*s\" is not a word of the banner, which has one of %s here",
               FG_MIN(word.length, 40), word.first, choices);
  return 0;
}

static void scan_banner(fg_scanner *in, matrix *m) {
  fg_span words[5];
  if (!recognise(in->bytes))
    fg_scan_fail(in, "it does not start with %s, so it is not a Matrix Market file", banner);
  for (size_t k = 0; k < FG_COUNT(words); k++) {
    if (k > 0 && fg_scan_here(in)[strspn(fg_scan_here(in), " \t\r")] == '\n')
      fg_scan_fail(in, "the banner needs four words, as in \"matrix coordinate real general\"");
    words[k] = fg_scan_word(in);
  }
  if (!fg_span_is(words[1], "matrix") || !fg_span_is(words[2], "coordinate"))
    fg_scan_fail(in, "only a sparse matrix (\"matrix coordinate\") has a pattern to number");
  const int field = find_word(in, words[3], "pattern|real|complex|integer|double");
  m->values_each = field <= 2 ? field : 1;
  m->symmetry = find_word(in, words[4], "general|symmetric|skew-symmetric|hermitian");
  fg_scan_line(in);
}

/* Passes space and comments, which go to `kept` unless that is NULL. False at the end. */
static bool find_numbers(fg_scanner *in, fg_sink *kept) {
  for (fg_scan_space(in); *fg_scan_here(in) == '%'; fg_scan_space(in)) {
    const fg_span comment = fg_scan_line(in);
    if (kept) fg_put(kept, "%.*s\n", comment.length, comment.first);
  }
  return fg_scan_left(in) > 0;
}

static bool ends_line(fg_scanner *in) {
  while (*fg_scan_here(in) != '\n' && fg_is_space(*fg_scan_here(in))) in->at++;
  return *fg_scan_here(in) == '\n' || fg_scan_left(in) == 0;
}

/* Reads a line of `wholes` whole numbers and `reals` others. Returns where those start. */
static const char *scan_numbers(fg_scanner *in, int wholes, int64_t *whole, int reals,
                                const char *what) {
  const char *values = NULL;
  int found = 0;
  for (; found < wholes + reals && !ends_line(in); found++) {
    if (found == wholes) values = fg_scan_here(in);
    if (found < wholes)
      whole[found] = fg_scan_integer(in, 0);
    else
      fg_scan_real(in, 0);
  }
  if (found < wholes + reals && fg_scan_left(in) == 0)
    fg_scan_fail(in, "the file ends within a line: it is truncated");
  if (found < wholes + reals || !ends_line(in)) fg_scan_fail(in, "the line is not %s", what);
  return values;
}

static void scan_sizes(fg_scanner *in, matrix *m) {
  enum {
    BYTES_A_ROW = 200,
    SHORTEST_ENTRY = 4
  }; /* ordering takes so much, even for an empty row */
  int64_t size[3] = {0};
  if (!find_numbers(in, NULL))
    fg_scan_fail(in, "the file ends before the line of sizes: it is truncated");
  scan_numbers(in, 3, size, 0, "the numbers of rows, columns and entries");
  if (size[0] != size[1])
    fg_scan_fail(in,
                 "the matrix is %" PRId64 " by %" PRId64 ", but only a square one can be numbered",
                 size[0], size[1]);
  if (size[0] < 1 || size[0] > FG_HIGHEST_TAG)
    fg_scan_fail(in, "the matrix has %" PRId64 " rows, and the limit is 1 to %d", size[0],
                 FG_HIGHEST_TAG);
  if (size[2] < 0 || size[2] > FG_HIGHEST_TAG || (size_t)size[2] > in->bytes.size / SHORTEST_ENTRY)
    fg_scan_fail(
        in,
        "it counts %" PRId64
        " entries, more than the file can hold: the count is false, or the file is truncated",
        size[2]);
  if (!fg_scan_ok(in)) return;
  m->size = (fg_index)size[0];
  m->count = (fg_index)size[2];
  fg_scan_line(in);
  fg_scan_adopt(in, fg_check_memory((double)m->size * BYTES_A_ROW, "a matrix with so many rows",
                                    in->outcome->context));
}

static void scan_entries(fg_scanner *in, matrix *m, fg_sink *comments) {
  m->rows = fg_take(&m->pool, m->count, sizeof *m->rows);
  m->columns = fg_take(&m->pool, m->count, sizeof *m->columns);
  if (in->copier) m->values = fg_take(&m->pool, m->count, sizeof *m->values);
  for (fg_index k = 0; k < m->count && fg_scan_check(in, &m->pool); k++) {
    int64_t at[2] = {0};
    if (!find_numbers(in, comments))
      fg_scan_fail(in, "the file ends after %d of its %d entries: it is truncated", k, m->count);
    const char *values =
        scan_numbers(in, 2, at, m->values_each, "an entry of the kind that the banner names");
    if (FG_MIN(at[0], at[1]) < 1 || FG_MAX(at[0], at[1]) > m->size)
      fg_scan_fail(in, "the entry lies outside the matrix");
    m->rows[k] = (fg_index)(at[0] - 1);
    m->columns[k] = (fg_index)(at[1] - 1);
    if (m->values) m->values[k] = values;
  }
  if (fg_scan_check(in, &m->pool) && find_numbers(in, comments))
    fg_scan_fail(in, "there is more than the count of entries says");
}

/* ---- Copying ---- */

/* An entry that has crossed the diagonal goes back to the lower triangle. */
static bool is_mirrored(const matrix *m, fg_index entry) {
  return m->symmetry != GENERAL && m->rows[entry] < m->columns[entry];
}

static void put_place(fg_index row, fg_index column, fg_sink *out) {
  fg_put_integer(out, row + 1);
  fg_put_letter(out, ' ');
  fg_put_integer(out, column + 1);
}

static void print_moved(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const matrix *m = data;
  for (const fg_index *entry = m->order + begin; entry < m->order + end; entry++) {
    const bool mirrored = is_mirrored(m, *entry);
    const char *value = m->values[*entry];
    put_place((mirrored ? m->columns : m->rows)[*entry], (mirrored ? m->rows : m->columns)[*entry],
              out);
    for (int k = 0; k < m->values_each; k++) {
      const bool negated =
          mirrored && (m->symmetry == SKEW_SYMMETRIC || (m->symmetry == HERMITIAN && k == 1));
      fg_put_text(out, negated && *value != '-' ? " -" : " ");
      value += negated && (*value == '-' || *value == '+');
      for (; *value && !fg_is_space(*value); value++) fg_put_letter(out, *value);
      while (fg_is_space(*value)) value++;
    }
    fg_put_letter(out, '\n');
  }
}

static void copy_entries(fg_scanner *in, matrix *m, fg_sink *out) {
  uint64_t *keys = fg_take(&m->pool, m->count, sizeof *keys);
  m->order = fg_take(&m->pool, m->count, sizeof *m->order);
  if (!fg_scan_check(in, &m->pool)) return;
  for (fg_index k = 0; k < m->count; k++) {
    const fg_index row = m->rows[k] =
        (fg_index)fg_new_tag(in, FG_NODES, (fg_tag)m->rows[k] + 1) - 1;
    const fg_index column = m->columns[k] =
        (fg_index)fg_new_tag(in, FG_NODES, (fg_tag)m->columns[k] + 1) - 1;
    keys[k] = is_mirrored(m, k) ? (uint64_t)row << 32 | (uint32_t)column
                                : (uint64_t)column << 32 | (uint32_t)row;
  }
  if (fg_scan_adopt(in, fg_order_by_key(keys, m->count, m->order, in->outcome->context)))
    fg_put_items(out, m->count, print_moved, m, in->outcome->context);
}

static void scan(fg_scanner *in) {
  matrix m = {0};
  if (fg_bytes_are_binary(in->bytes))
    fg_scan_fail(in, "a Matrix Market file cannot hold zero bytes");
  if (in->copier) in->bytes = in->document->bytes = fg_bytes_tidy(in->bytes);
  scan_banner(in, &m);
  scan_sizes(in, &m);
  fg_sink *out = fg_copy_replace(in, in->at, in->bytes.size);
  if (fg_scan_ok(in)) scan_entries(in, &m, out);
  if (fg_scan_ok(in) && out) copy_entries(in, &m, out);
  if (fg_scan_ok(in) && in->builder)
    fg_scan_adopt(in,
                  fg_mesh_create_from_pattern((size_t)m.size, (size_t)m.count, m.rows, m.columns,
                                              &in->document->mesh, in->outcome->context));
  fg_pool_free(&m.pool);
}

const fg_file_format fg_matrix_market_format = {
    .name = "mtx", .extensions = "mtx", .recognise = recognise, .scan = scan};

/* ---- Writing ---- */

typedef struct entries {
  const fg_item *matrix;
  bool is_symmetric;
} entries;

static void print_entries(const void *data, fg_offset begin, fg_offset end, fg_sink *out) {
  const entries *all = data;
  const fg_item *m = all->matrix;
  fg_index column = 0;
  for (fg_index step = 1 << 30; step > 0; step /= 2)
    if (step < m->columns - column && m->starts[column + step] <= begin) column += step;
  for (fg_offset k = begin; k < end; k++) {
    while (m->starts[column + 1] <= k) column++;
    char *const line = fg_sink_claim(out, (size_t)3 * FG_NUMBER_SIZE), *at = line;
    if (!line || (all->is_symmetric && m->indices[k] < column)) continue;
    at = fg_print_integer(at, m->indices[k] + 1);
    *at++ = ' ';
    at = fg_print_integer(at, column + 1);
    if (m->values) {
      *at++ = ' ';
      at = fg_print_real(at, m->values[k]);
    }
    *at++ = '\n';
    out->size += (size_t)(at - line);
  }
}

void fg_put_matrix_market(const fg_item *m, bool is_symmetric, fg_sink *out,
                          const fg_context *context) {
  const fg_offset all = m->starts[m->columns];
  fg_offset count = all;
  for (fg_index column = 0; is_symmetric && column < m->columns; column++)
    for (fg_offset k = m->starts[column]; k < m->starts[column + 1]; k++)
      count -= m->indices[k] < column;
  fg_put(out, "%s matrix coordinate %s %s\n%" PRId64 " %" PRId64 " %" PRId64 "\n", banner,
         m->values ? "real" : "pattern", is_symmetric ? "symmetric" : "general", m->rows,
         m->columns, count);
  fg_put_items(out, all, print_entries, &(entries){m, is_symmetric}, context);
}
