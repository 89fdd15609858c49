#include "files/matrix_market.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { GENERAL, SYMMETRIC, SKEW_SYMMETRIC, HERMITIAN };

static const char banner[] = "%%MatrixMarket";

bool matrix_recognise(const contents *file) {
  return strncasecmp(file->bytes, banner, strlen(banner)) == 0;
}

static const char *next_line(const char *at) {
  at += strcspn(at, "\n");
  return at + (*at != '\0');
}

static const char *skip_comments(const char *line) {
  while (*line == '%') line = next_line(line);
  return line;
}

static int find_word(const char *word, const char *const *words, int count) {
  while (count-- > 0)
    if (strcasecmp(word, words[count]) == 0) break;
  return count;
}

static bool read_banner(matrix_file *matrix, journal *log) {
  static const char *const fields[] = {"pattern", "real", "complex", "integer", "double"};
  static const char *const symmetries[] = {"general", "symmetric", "skew-symmetric", "hermitian"};
  char line[128], word[4][32];
  const char *text = matrix->contents->bytes + strlen(banner);
  snprintf(line, sizeof line, "%.*s", (int)strcspn(text, "\n"), text);
  if (sscanf(line, "%31s %31s %31s %31s", word[0], word[1], word[2], word[3]) != 4)
    return refuse(log,
                  "line 1: the banner needs four words, as in \"matrix coordinate real general\"");
  if (strcasecmp(word[0], "matrix") != 0 || strcasecmp(word[1], "coordinate") != 0)
    return refuse(log,
                  "line 1: only a sparse matrix (\"matrix coordinate\") has a pattern to number, "
                  "and this is \"%s %s\"",
                  word[0], word[1]);
  const int field = find_word(word[2], fields, COUNT_OF(fields));
  const int symmetry = find_word(word[3], symmetries, COUNT_OF(symmetries));
  if (field < 0 || symmetry < 0)
    return refuse(log, "line 1: \"%s\" is not a word of the banner", word[field < 0 ? 2 : 3]);
  matrix->values_each = field <= 2 ? field : 1;
  matrix->symmetry = symmetry;
  return true;
}

/* Reads a line of `wholes` whole numbers and `reals` others, which start at `*values`. */
static bool read_line(const char *at, int wholes, long long *whole, int reals,
                      const char **values) {
  for (int k = 0; k < wholes + reals; k++) {
    char *end = NULL;
    at += strspn(at, " ");
    if (k == wholes) *values = at;
    if (*at >= '\t' && *at <= '\r') return false;
    if (k < wholes)
      whole[k] = strtoll(at, &end, 10);
    else
      strtod(at, &end);
    if (end == at || (*end != ' ' && *end != '\n')) return false;
    at = end;
  }
  return at[strspn(at, " ")] == '\n';
}

static bool bad_line(const matrix_file *matrix, const char *line, const char *cause, journal *log) {
  const contents *file = matrix->contents;
  const int length = (int)strcspn(line, "\n");
  if (memchr(line, ',', (size_t)length)) cause = "has a comma; numbers need a decimal point";
  return refuse(log, "line %zu: \"%.*s\" %s", contents_line(file, (size_t)(line - file->bytes)),
                length < 60 ? length : 60, line, cause);
}

static bool read_sizes(matrix_file *matrix, journal *log) {
  enum { BYTES_A_ROW = 200 }; /* what ordering takes, even for a row with no entry */
  const contents *file = matrix->contents;
  const char *line = skip_comments(file->bytes);
  long long size[3];
  if (!*line) return refuse(log, "the file ends before the line of sizes: it is truncated");
  if (!read_line(line, 3, size, 0, NULL) || size[0] < 1 || size[2] < 0)
    return bad_line(matrix, line, "is not the numbers of rows, columns and entries", log);
  if (size[0] != size[1])
    return refuse(log, "the matrix is %lld by %lld, but only a square one can be numbered", size[0],
                  size[1]);
  if (size[0] >= INT32_MAX)
    return refuse(log, "the matrix has %lld rows, and the limit is %d", size[0], INT32_MAX - 1);
  if ((size_t)size[2] > file->size / 4)
    return refuse(log,
                  "it counts %lld entries, more than the file can hold: the count is false, or "
                  "the file is truncated",
                  size[2]);
  matrix->size = (size_t)size[0];
  matrix->count = (size_t)size[2];
  matrix->heading = (size_t)(next_line(line) - file->bytes);
  return check_memory((double)size[0] * BYTES_A_ROW, "a matrix with so many rows", log);
}

bool matrix_read(const contents *contents, matrix_file *matrix, journal *log) {
  *matrix = (matrix_file){.contents = contents};
  if (contents_is_binary(contents))
    return refuse(log, "a Matrix Market file cannot hold zero bytes");
  if (!read_banner(matrix, log) || !read_sizes(matrix, log)) return false;
  matrix->rows = calloc(matrix->count + 1, sizeof *matrix->rows);
  matrix->columns = calloc(matrix->count + 1, sizeof *matrix->columns);
  matrix->values = calloc(matrix->count + 1, sizeof *matrix->values);
  if (!matrix->rows || !matrix->columns || !matrix->values) return no_memory(log);
  const char *line = skip_comments(contents->bytes + matrix->heading);
  for (size_t k = 0; k < matrix->count; k++, line = skip_comments(next_line(line))) {
    long long at[2];
    if (!*line)
      return refuse(log, "the file ends after %zu of its %zu entries: it is truncated", k,
                    matrix->count);
    if (!read_line(line, 2, at, matrix->values_each, &matrix->values[k]))
      return bad_line(matrix, line, "is not an entry of the kind that the banner names", log);
    if (at[0] < 1 || at[1] < 1 || (size_t)at[0] > matrix->size || (size_t)at[1] > matrix->size)
      return bad_line(matrix, line, "lies outside the matrix", log);
    matrix->rows[k] = (fg_index)at[0] - 1;
    matrix->columns[k] = (fg_index)at[1] - 1;
  }
  return !*line || bad_line(matrix, line, "is more than the count of entries says", log);
}

void matrix_free(matrix_file *matrix) {
  free(matrix->rows);
  free(matrix->columns);
  free(matrix->values);
  *matrix = (matrix_file){0};
}

typedef struct entry {
  fg_index row, column;
  bool mirrored; /* moved across the diagonal, to stay in the lower triangle */
  size_t position;
} entry;

static int compare_entries(const void *a, const void *b) {
  const entry *left = a, *right = b;
  if (left->column != right->column) return left->column < right->column ? -1 : 1;
  if (left->row != right->row) return left->row < right->row ? -1 : 1;
  return (left->position > right->position) - (left->position < right->position);
}

static void write_entry(const matrix_file *matrix, const entry *entry, FILE *out) {
  const char *value = matrix->values[entry->position];
  fprintf(out, "%d %d", entry->row + 1, entry->column + 1);
  for (int k = 0; k < matrix->values_each; k++) {
    const bool negated = entry->mirrored && (matrix->symmetry == SKEW_SYMMETRIC ||
                                             (matrix->symmetry == HERMITIAN && k == 1));
    fputs(negated && *value != '-' ? " -" : " ", out);
    value += negated && (*value == '-' || *value == '+');
    const size_t length = strcspn(value, " \n");
    fwrite(value, 1, length, out);
    value += length + strspn(value + length, " ");
  }
  fputc('\n', out);
}

bool matrix_write_permuted(const matrix_file *matrix, const fg_index *order, FILE *out,
                           journal *log) {
  fg_index *rank = malloc(matrix->size * sizeof *rank);
  entry *entries = malloc((matrix->count + 1) * sizeof *entries);
  const bool ok = rank && entries;
  if (ok) {
    for (size_t k = 0; k < matrix->size; k++) rank[order[k]] = (fg_index)k;
    for (size_t k = 0; k < matrix->count; k++) {
      const fg_index row = rank[matrix->rows[k]], column = rank[matrix->columns[k]];
      const bool mirrored = matrix->symmetry != GENERAL && row < column;
      entries[k] = (entry){mirrored ? column : row, mirrored ? row : column, mirrored, k};
    }
    qsort(entries, matrix->count, sizeof *entries, compare_entries);
    fwrite(matrix->contents->bytes, 1, matrix->heading, out);
    for (size_t k = 0; k < matrix->count; k++) write_entry(matrix, &entries[k], out);
  }
  free(rank);
  free(entries);
  return ok || no_memory(log);
}

void matrix_write_item(const fg_item *matrix, bool symmetric, FILE *out) {
  long long count = 0;
  for (int writing = 0; writing < 2; writing++) {
    if (writing)
      fprintf(out, "%s matrix coordinate %s %s\n%lld %lld %lld\n", banner,
              matrix->values ? "real" : "pattern", symmetric ? "symmetric" : "general",
              (long long)matrix->rows, (long long)matrix->columns, count);
    for (fg_index column = 0; column < matrix->columns; column++)
      for (fg_offset k = matrix->starts[column]; k < matrix->starts[column + 1]; k++) {
        if (symmetric && matrix->indices[k] < column) continue;
        if (!writing)
          count++;
        else if (matrix->values)
          fprintf(out, "%d %d %.17g\n", matrix->indices[k] + 1, column + 1, matrix->values[k]);
        else
          fprintf(out, "%d %d\n", matrix->indices[k] + 1, column + 1);
      }
  }
}
