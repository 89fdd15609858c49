/* Harwell-Boeing and Rutherford-Boeing matrices (Duff, Grimes and Lewis, 1992 and 1997): a header,
 * then compressed columns in Fortran's fixed fields. A copy keeps the header, the formats and the
 * text of each value. */
#include "base/arrays.h"
#include "formats/builder.h"
#include "formats/copier.h"

#include <limits.h>

enum { WIDEST = 100 }; /* columns of a field */

/* As (16I5). */
typedef struct line_format {
  int each, width; /* fields on a line, and columns of a field */
} line_format;

/* Fields that start on a line of their own, and the bytes that they take with their line ends. */
typedef struct block {
  line_format layout;
  fg_offset count;
  fg_span *fields;
  size_t begin, end;
} block;

/* The matrix, or right-hand sides that are stored as it is. */
typedef struct columns {
  fg_offset count, entries;
  block pointers, indices, values;
  fg_offset *start; /* from 0, as is `row` */
  fg_index *row;
} columns;

typedef struct matrix {
  fg_scanner *in;
  char kind[3];  /* real, complex, integer or pattern; the symmetry; assembled or elemental */
  char sides[3]; /* full or as the matrix; with guesses; with solutions */
  int parts;     /* of a value: 2 if complex, 0 for a pattern */
  fg_offset size;
  line_format pointers, indices, values, side_values;
  columns own, right;
  const char *line_end;
  fg_pool pool;
} matrix;

/* ---- Fields ---- */

static bool whole_in(fg_span text, int64_t *value) {
  char copy[WIDEST + 1];
  if (text.length == 0 || text.length > WIDEST) return false;
  memcpy(copy, text.first, (size_t)text.length);
  copy[text.length] = '\0';
  return fg_read_integer(copy, value) == copy + text.length;
}

static fg_span take_word(fg_span *rest) {
  *rest = fg_span_trim(*rest);
  fg_span word = {rest->first, 0};
  while (word.length < rest->length && !fg_is_space(word.first[word.length])) word.length++;
  *rest = (fg_span){rest->first + word.length, rest->length - word.length};
  return word;
}

/* Some programs write narrower fields than they declare. So a line with the right number of words
 * is read by them, and any other by its columns. */
static void split_line(fg_span line, int count, int width, fg_span *fields) {
  fg_span rest = line;
  bool by_words = true;
  for (int k = 0; k < count; k++) {
    fields[k] = take_word(&rest);
    by_words &= fields[k].length > 0 && fields[k].length <= width;
  }
  if (by_words && take_word(&rest).length == 0) return;
  for (int k = 0; k < count; k++) {
    const int begin = FG_MIN(k * width, line.length);
    fields[k] = fg_span_trim((fg_span){line.first + begin, FG_MIN(width, line.length - begin)});
  }
}

static block scan_block(matrix *m, line_format layout, fg_offset count, const char *things) {
  fg_scanner *in = m->in;
  block found = {.layout = layout, .begin = in->at, .end = in->at};
  if (count > (fg_offset)fg_scan_left(in) || count > INT32_MAX)
    fg_scan_fail(in, "the header counts more %s than the file holds: it is truncated", things);
  if (count > 0 && layout.each == 0)
    fg_scan_fail(in, "the header gives no format for the %s", things);
  if (fg_scan_ok(in)) found.fields = fg_take(&m->pool, count, sizeof *found.fields);
  for (fg_offset k = 0; found.fields && k < count && fg_scan_ok(in); k += layout.each) {
    const int here = (int)FG_MIN(layout.each, count - k);
    split_line(fg_scan_line(in), here, layout.width, found.fields + k);
    if (found.fields[k + here - 1].length == 0) {
      in->at = found.end;
      fg_scan_fail(in, "the %s end too early: the file is truncated, or its header is wrong",
                   things);
    }
    found.end = in->at;
  }
  if (fg_scan_check(in, &m->pool)) found.count = count;
  return found;
}

static int64_t whole_at(matrix *m, const block *from, fg_offset k, int64_t low, int64_t high) {
  const fg_span text = from->fields[k];
  int64_t value;
  if (whole_in(text, &value) && value >= low && value <= high) return value;
  m->in->at = fg_scan_offset(m->in, text.first);
  fg_scan_fail(m->in, "\"%.*s\" is not a whole number from %" PRId64 " to %" PRId64, text.length,
               text.first, low, high);
  return low;
}

/* ---- The header ---- */

static bool is_kind(fg_span word) {
  return word.length == 3 && word.first[0] && word.first[1] && word.first[2] &&
         strchr("rcipq", fg_lower(word.first[0])) && strchr("suhzr", fg_lower(word.first[1])) &&
         strchr("ae", fg_lower(word.first[2]));
}

/* Those that the line lacks are 0. */
static bool read_counts(fg_span line, int count, fg_offset *counts) {
  for (int k = 0; k < count; k++) {
    const fg_span word = take_word(&line);
    int64_t value = 0;
    if (word.length > 0 && (!whole_in(word, &value) || value < 0 || value > FG_HIGHEST_TAG))
      return false;
    counts[k] = value;
  }
  return true;
}

/* Passes a format such as (16I5), (1P,4E20.12) or (1P3D24.16), if the line has another. */
static line_format scan_layout(fg_scanner *in, fg_span *line) {
  const char *open = memchr(line->first, '(', (size_t)line->length),
             *end = line->first + line->length;
  const char *close = open ? memchr(open, ')', (size_t)(end - open)) : NULL;
  if (!close) return (line_format){0};
  char text[WIDEST + 1] = {0};
  for (int k = 1, length = 0; open + k < close && length < WIDEST; k++)
    if (open[k] != ' ') text[length++] = (char)fg_lower(open[k]);
  *line = (fg_span){close, (int)(end - close)};
  const char *scale = strchr(text, 'p'), *at = scale ? scale + 1 + (scale[1] == ',') : text;
  int64_t each = 1, width = 0;
  if (*at >= '0' && *at <= '9') at = fg_read_integer(at, &each);
  at = at && *at && strchr("iedfg", *at) ? fg_read_integer(at + 1 + (at[1] == 's'), &width) : NULL;
  if (at && !at[strspn(at, ".e0123456789")] && each >= 1 && each <= SHRT_MAX && width >= 1 &&
      width <= WIDEST)
    return (line_format){(int)each, (int)width};
  fg_scan_fail(in, "the format (%s) is not a count and one field, such as (4E20.12)", text);
  return (line_format){0};
}

static void take_letters(fg_span word, char letters[3]) {
  for (int k = 0; k < FG_MIN(word.length, 3); k++) letters[k] = (char)fg_lower(word.first[k]);
}

/* Returns the number of values of an elemental matrix. */
static fg_offset scan_header(matrix *m) {
  fg_scanner *in = m->in;
  fg_offset lines[5] = {0}, sizes[4] = {0}, sides[2] = {0};
  fg_scan_line(in);
  m->line_end = in->at > 1 && in->bytes.first[in->at - 2] == '\r' ? "\r\n" : "\n";
  const bool has_lines = read_counts(fg_scan_line(in), 5, lines);
  fg_scanner third = *in;
  fg_span line = fg_scan_line(in);
  const fg_span kind = take_word(&line);
  if (!has_lines || !is_kind(kind) || !read_counts(line, 4, sizes))
    fg_scan_fail(&third,
                 "a matrix needs a line of counts, and then its type, such as RSA, and sizes");
  take_letters(kind, m->kind);
  if (sizes[0] == 0 || (m->kind[2] == 'a' && sizes[0] != sizes[1]) ||
      (m->kind[2] == 'e' && m->kind[1] == 'r'))
    fg_scan_fail(&third, "the matrix is empty or rectangular; only a square one can be renumbered");
  fg_scanner fourth = *in;
  line = fg_scan_line(in);
  m->pointers = scan_layout(&fourth, &line);
  m->indices = scan_layout(&fourth, &line);
  m->values = scan_layout(&fourth, &line);
  m->side_values = scan_layout(&fourth, &line);
  if (m->side_values.each == 0) m->side_values = m->values; /* a pattern has only one of them */
  if (lines[4] > 0) {
    line = fg_scan_line(in);
    take_letters((fg_span){line.first, line.length}, m->sides);
    if (line.length < 3 || !read_counts((fg_span){line.first + 3, line.length - 3}, 2, sides) ||
        (m->sides[0] != 'f' && m->sides[0] != 'm'))
      fg_scan_fail(&fourth, "the next line must give the type and number of the right-hand sides");
  }
  m->size = sizes[0];
  m->parts = m->kind[0] == 'c' ? 2 : m->kind[0] == 'r' || m->kind[0] == 'i';
  m->own = (columns){.count = sizes[1], .entries = sizes[2]};
  m->right = (columns){.count = sides[0], .entries = sides[1]};
  return sizes[3];
}

/* ---- Reading ---- */

static void scan_columns(matrix *m, columns *c, line_format values, fg_offset value_count) {
  c->pointers = scan_block(m, m->pointers, c->count + 1, "pointers");
  c->indices = scan_block(m, m->indices, c->entries, "indices");
  c->values = scan_block(m, values, value_count * m->parts, "values");
  c->start = fg_take(&m->pool, c->pointers.count, sizeof *c->start);
  c->row = fg_take(&m->pool, c->indices.count, sizeof *c->row);
  for (fg_offset k = 0; k <= c->count && fg_scan_check(m->in, &m->pool); k++) {
    const int64_t low = k == c->count ? c->entries : k == 0 ? 0 : c->start[k - 1];
    c->start[k] = whole_at(m, &c->pointers, k, low + 1, (k == 0 ? 0 : c->entries) + 1) - 1;
  }
  for (fg_offset k = 0; k < c->entries && fg_scan_check(m->in, &m->pool); k++)
    c->row[k] = (fg_index)whole_at(m, &c->indices, k, 1, m->size) - 1;
}

/* An element couples all its variables. */
static void make_pattern(matrix *m) {
  const columns *c = &m->own;
  const bool is_elemental = m->kind[2] == 'e';
  fg_context *context = m->in->outcome->context;
  double count = is_elemental ? 0 : (double)c->entries;
  for (fg_offset k = 0; is_elemental && k < c->count; k++) {
    const double length = (double)(c->start[k + 1] - c->start[k]);
    count += length * (length - 1) / 2;
  }
  if (!fg_scan_adopt(m->in, fg_check_memory(64 * (count + (double)m->size), "the matrix", context)))
    return;
  fg_index *rows = fg_take(&m->pool, (fg_offset)count, sizeof *rows);
  fg_index *others = fg_take(&m->pool, (fg_offset)count, sizeof *others);
  size_t next = 0;
  if (!fg_scan_check(m->in, &m->pool)) return;
  for (fg_index column = 0; column < c->count; column++)
    for (fg_offset k = c->start[column]; k < c->start[column + 1]; k++)
      for (fg_offset j = is_elemental ? c->start[column] : k - 1; j < k; j++) {
        rows[next] = c->row[k];
        others[next++] = is_elemental ? c->row[j] : column;
      }
  fg_scan_adopt(m->in, fg_mesh_create_from_pattern((size_t)m->size, next, rows, others,
                                                   &m->in->document->mesh, context));
}

/* ---- Copying ---- */

static fg_index new_place(const matrix *m, fg_offset place) {
  return (fg_index)fg_new_tag(m->in, FG_NODES, (fg_tag)place + 1) - 1;
}

static fg_sink *replace(matrix *m, const block *old) {
  return fg_copy_replace(m->in, old->begin, old->end);
}

/* Puts field k of a block, with a sign before its text unless that is 0. */
static void put_field(matrix *m, const block *to, fg_offset k, char sign, fg_span text,
                      fg_sink *out) {
  const int blanks = to->layout.width - text.length - (sign != 0);
  if (blanks < 0)
    fg_scan_fail(m->in,
                 "the format's %d columns cannot hold %s%.*s; write the matrix in wider ones",
                 to->layout.width, sign ? "-" : "", text.length, text.first);
  for (int j = 0; j < blanks; j++) fg_put_letter(out, ' ');
  if (sign) fg_put_letter(out, sign);
  fg_put_bytes(out, text.first, (size_t)text.length);
  if ((k + 1) % to->layout.each == 0 || k + 1 == to->count) fg_put_text(out, m->line_end);
}

static void put_whole(matrix *m, const block *to, fg_offset k, int64_t value, fg_sink *out) {
  char text[FG_NUMBER_SIZE];
  put_field(m, to, k, 0, (fg_span){text, (int)(fg_print_integer(text, value) - text)}, out);
}

static void put_value(matrix *m, const block *values, fg_offset k, fg_offset from, bool negated,
                      fg_sink *out) {
  fg_span text = values->fields[from];
  if (text.length == 0) { /* Fortran reads 0, but at a line's end it would look cut off */
    put_field(m, values, k, 0, (fg_span){"0", 1}, out);
    return;
  }
  const char first = *text.first;
  if (negated && (first == '-' || first == '+')) text = (fg_span){text.first + 1, text.length - 1};
  put_field(m, values, k, negated && first != '-' ? '-' : 0, text, out);
}

/* An entry that crosses the diagonal of a half that is stored is mirrored back: negated if the
 * matrix is skew, and conjugated if it is Hermitian. */
static void copy_columns(matrix *m, const columns *c) {
  const bool is_matrix = c == &m->own, is_half = is_matrix && strchr("shz", m->kind[1]);
  uint64_t *keys = fg_take(&m->pool, c->entries, sizeof *keys);
  fg_index *order = fg_take(&m->pool, c->entries, sizeof *order);
  bool *is_mirrored = fg_take(&m->pool, c->entries, sizeof *is_mirrored);
  if (!fg_scan_check(m->in, &m->pool)) return;
  for (fg_index old = 0; old < c->count; old++)
    for (fg_offset k = c->start[old]; k < c->start[old + 1]; k++) {
      const uint64_t row = (uint64_t)new_place(m, c->row[k]),
                     column = (uint64_t)(is_matrix ? new_place(m, old) : old);
      is_mirrored[k] = is_half && (row < column) != (c->row[k] < old);
      keys[k] = is_mirrored[k] ? row << 32 | column : column << 32 | row;
    }
  fg_scan_adopt(m->in, fg_order_by_key(keys, (fg_index)c->entries, order, m->in->outcome->context));
  fg_sink *out = replace(m, &c->pointers);
  for (fg_offset column = 0, k = 0; out && column <= c->count; column++) {
    while (k < c->entries && (fg_offset)(keys[order[k]] >> 32) < column) k++;
    put_whole(m, &c->pointers, column, k + 1, out);
  }
  out = replace(m, &c->indices);
  for (fg_offset k = 0; out && k < c->entries; k++)
    put_whole(m, &c->indices, k, (int64_t)(keys[order[k]] & UINT32_MAX) + 1, out);
  out = replace(m, &c->values);
  for (fg_offset k = 0; out && k < c->values.count; k++) {
    const fg_offset entry = order[k / m->parts], part = k % m->parts;
    const bool negated = is_mirrored[entry] && (m->kind[1] == 'z' || (m->kind[1] == 'h' && part));
    put_value(m, &c->values, k, entry * m->parts + part, negated, out);
  }
}

/* An element's values go by its own list of variables, and so they stay. */
static void copy_elements(matrix *m) {
  const columns *c = &m->own;
  fg_sink *out = replace(m, &c->indices);
  for (fg_offset k = 0; out && k < c->entries; k++)
    put_whole(m, &c->indices, k, new_place(m, c->row[k]) + 1, out);
}

static void scan_vectors(matrix *m, const char *things) {
  const int parts = FG_MAX(m->parts, 1);
  const block vectors = scan_block(m, m->side_values, m->right.count * m->size * parts, things);
  fg_index *order = fg_take(&m->pool, vectors.count > 0 ? m->size : 0, sizeof *order);
  fg_sink *out = fg_scan_check(m->in, &m->pool) ? replace(m, &vectors) : NULL;
  for (fg_index k = 0; out && vectors.count > 0 && k < m->size; k++) order[new_place(m, k)] = k;
  for (fg_offset k = 0; out && k < vectors.count; k++) {
    const fg_offset row = k / parts % m->size;
    put_value(m, &vectors, k, k + (order[row] - row) * parts, false, out);
  }
}

static void scan_right_sides(matrix *m) {
  fg_leave_behind(m->in, "right-hand sides");
  if (m->sides[0] == 'f') {
    scan_vectors(m, "right-hand sides");
  } else if (m->kind[2] == 'e') {
    scan_block(m, m->side_values, m->right.count * m->own.entries * m->parts, "right-hand sides");
  } else {
    scan_columns(m, &m->right, m->side_values, m->right.entries);
    if (m->in->copier && fg_scan_ok(m->in)) copy_columns(m, &m->right);
  }
  if (m->sides[1] == 'g') scan_vectors(m, "guesses");
  if (m->sides[2] == 'x') scan_vectors(m, "solutions");
}

static void scan_matrix(fg_scanner *in) {
  matrix m = {.in = in};
  if (fg_bytes_are_binary(in->bytes)) fg_scan_fail(in, "it holds a zero byte, and so is no text");
  const fg_offset elemental_values = scan_header(&m);
  const bool is_elemental = m.kind[2] == 'e';
  scan_columns(&m, &m.own, m.values, is_elemental ? elemental_values : m.own.entries);
  if (m.parts > 0) fg_leave_behind(in, "the values");
  if (in->copier && m.kind[0] == 'q' && !is_elemental)
    fg_scan_fail(in, "the values are in another file, and would not follow; give the type P");
  if (in->copier && fg_scan_ok(in)) is_elemental ? copy_elements(&m) : copy_columns(&m, &m.own);
  if (m.sides[0] && fg_scan_ok(in)) scan_right_sides(&m);
  fg_scan_space(in);
  if (fg_scan_left(in) > 0) fg_scan_fail(in, "more follows than the header counts");
  if (in->builder && fg_scan_ok(in)) make_pattern(&m);
  fg_pool_free(&m.pool);
}

/* Its extension is often its type, so it is known by its third and fourth lines. */
static bool recognise_matrix(fg_bytes bytes) {
  fg_outcome outcome = {0};
  fg_scanner in = {.bytes = {bytes.first, FG_MIN(bytes.size, 10 * WIDEST)}, .outcome = &outcome};
  fg_offset counts[4];
  fg_scan_line(&in);
  const bool has_counts = read_counts(fg_scan_line(&in), 4, counts) && counts[1] > 0;
  fg_span line = fg_scan_line(&in);
  return has_counts && is_kind(take_word(&line)) && fg_scan_accept(&in, "(");
}

const fg_file_format fg_harwell_boeing_format = {
    .name = "hb",
    .extensions = "hb|rb|rsa|rua|rza|csa|cua|cha|psa|pua|isa|iua|rse|rue|pse|pue",
    .recognise = recognise_matrix,
    .scan = scan_matrix};
