/* A sparse matrix as SciPy saves it: NumPy's .npy arrays in a ZIP archive. They are stored, not
 * compressed, and with ZIP64's fields, so that they may have any size (PKWARE's APPNOTE, 4.3). */
#include "formats/matrix_market.h"

#include <inttypes.h>
#include <zlib.h>

enum { HEADING = 128, ZIP64 = 45, YEAR_1980 = 0x21 };
static const bool is_big = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
static const uint32_t elsewhere = UINT32_MAX; /* in a field of 32 bits: see that of 64 */

typedef struct member {
  const char *name, *type;
  fg_offset count; /* FG_NONE for a scalar */
  size_t size;
  const void *items;
  uint64_t bytes, offset;
  uint32_t check;
  char heading[HEADING + 1];
} member;

typedef struct archive {
  fg_sink *sink;
  uint64_t size;
} archive;

static void put_bytes(archive *out, const void *bytes, uint64_t count) {
  fg_put_many_bytes(out->sink, bytes, count);
  out->size += count;
}

/* `widths` has a digit for each value. */
static void put_fields(archive *out, const char *widths, const uint64_t *values) {
  for (; *widths; widths++) {
    fg_put_binary(out->sink, *values++, *widths - '0', is_big);
    out->size += (uint64_t)(*widths - '0');
  }
}

static void describe(member *array) {
  static const char magic[] = {'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, HEADING - 10, 0};
  char shape[FG_NUMBER_SIZE] = "", text[HEADING];
  if (array->count != FG_NONE) fg_format(shape, sizeof shape, "%" PRId64 ",", array->count);
  fg_format(text, sizeof text, "{'descr': '%c%s', 'fortran_order': False, 'shape': (%s), }",
            is_big ? '>' : '<', array->type, shape);
  memcpy(array->heading, magic, sizeof magic);
  fg_format(array->heading + sizeof magic, sizeof array->heading - sizeof magic, "%-*s\n",
            HEADING - 1 - (int)sizeof magic, text);
  array->bytes = (uint64_t)(array->count == FG_NONE ? 1 : array->count) * array->size;
  array->check = (uint32_t)crc32_z(0, (const Bytef *)array->heading, HEADING);
  if (array->bytes > 0) array->check = (uint32_t)crc32_z(array->check, array->items, array->bytes);
}

/* The entry before a member, or the one in the directory at the end. */
static void put_entry(archive *out, const member *array, bool in_directory) {
  const uint64_t size = HEADING + array->bytes, extra = in_directory ? 24 : 16;
  put_fields(out, in_directory ? "42" : "4",
             (uint64_t[]){in_directory ? 0x02014b50 : 0x04034b50, ZIP64});
  put_fields(out, "2222244422",
             (uint64_t[]){ZIP64, 0, 0, 0, YEAR_1980, array->check, elsewhere, elsewhere,
                          strlen(array->name), 4 + extra});
  if (in_directory) put_fields(out, "22244", (uint64_t[]){0, 0, 0, 0, elsewhere});
  put_bytes(out, array->name, strlen(array->name));
  put_fields(out, in_directory ? "22888" : "2288",
             (uint64_t[]){1, extra, size, size, array->offset});
}

void fg_put_npz(const fg_item *matrix, fg_sink *sink) {
  fg_pool pool = {0};
  archive out = {sink, 0};
  const fg_offset count = matrix->starts[matrix->columns],
                  shape[] = {matrix->rows, matrix->columns};
  double *ones = fg_take(&pool, matrix->values ? 0 : count, sizeof *ones);
  sink->pool.failed |= pool.failed;
  if (!ones) return;
  for (fg_offset k = 0; !matrix->values && k < count; k++) ones[k] = 1;
  member arrays[] = {
      {"format.npy", "S3", FG_NONE, 3, .items = "csc"},
      {"shape.npy", "i8", 2, sizeof *shape, .items = shape},
      {"indptr.npy", "i8", matrix->columns + 1, sizeof(fg_offset), .items = matrix->starts},
      {"indices.npy", "i4", count, sizeof(fg_index), .items = matrix->indices},
      {"data.npy", "f8", count, sizeof(double), .items = matrix->values ? matrix->values : ones}};
  const uint64_t members = FG_COUNT(arrays);
  for (member *array = arrays; array < arrays + members; array++) {
    describe(array);
    array->offset = out.size;
    put_entry(&out, array, false);
    put_bytes(&out, array->heading, HEADING);
    put_bytes(&out, array->items, array->bytes);
  }
  const uint64_t directory = out.size;
  for (const member *array = arrays; array < arrays + members; array++)
    put_entry(&out, array, true);
  const uint64_t end = out.size;
  put_fields(&out, "4822448888",
             (uint64_t[]){0x06064b50, 44, ZIP64, ZIP64, 0, 0, members, members, end - directory,
                          directory});
  put_fields(&out, "4484", (uint64_t[]){0x07064b50, 0, end, 1});
  put_fields(&out, "42222442",
             (uint64_t[]){0x06054b50, 0, 0, members, members, end - directory, elsewhere, 0});
  fg_pool_free(&pool);
}
