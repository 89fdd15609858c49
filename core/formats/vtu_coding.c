#include "formats/vtu_coding.h"

#include <zlib.h>

/* ---- Decoding ---- */

/* Bytes as they come, or out of base64, which may be padded and begun again at any point. */
typedef struct source {
  fg_scanner *in;
  const fg_vtu_coding *coding;
  bool base64;
  unsigned bits;
  int bit_count;
} source;

static int sextet_of(char letter) {
  if (letter >= 'A' && letter <= 'Z') return letter - 'A';
  if (letter >= 'a' && letter <= 'z') return letter - 'a' + 26;
  if (letter >= '0' && letter <= '9') return letter - '0' + 52;
  return letter == '+' ? 62 : letter == '/' ? 63 : FG_NONE;
}

static void take_bytes(source *from, char *bytes, size_t count) {
  fg_scanner *in = from->in;
  if (!from->base64) {
    const char *raw = fg_scan_bytes(in, count);
    if (raw) memcpy(bytes, raw, count);
    return;
  }
  for (size_t k = 0; k < count && fg_scan_ok(in);) {
    const char letter = *fg_scan_here(in);
    const int sextet = sextet_of(letter);
    if (sextet == FG_NONE && letter != '=' && !fg_is_space(letter)) {
      fg_scan_fail(in, "the base64 text is broken, or shorter than its header says");
      return;
    }
    in->at++;
    if (letter == '=') from->bit_count = 0;
    if (sextet == FG_NONE) continue;
    from->bits = from->bits << 6 | (unsigned)sextet;
    from->bit_count += 6;
    if (from->bit_count < 8) continue;
    from->bit_count -= 8;
    bytes[k++] = (char)(from->bits >> from->bit_count);
  }
}

static uint64_t take_size(source *from) {
  const int width = from->coding->header_width;
  const bool lowest_first = (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) != from->coding->swapped;
  char bytes[sizeof(uint64_t)] = {0};
  uint64_t size = 0;
  take_bytes(from, bytes, (size_t)width);
  for (int k = 0; k < width; k++)
    size = size << 8 | (unsigned char)bytes[lowest_first ? width - 1 - k : k];
  return size;
}

/* A size of something that the rest of the file must hold. */
static size_t take_count(source *from) {
  const uint64_t count = take_size(from);
  if (count > fg_scan_left(from->in))
    fg_scan_fail(from->in,
                 "its header counts %" PRIu64
                 ", more than the file can hold: the header is false, or the file is truncated",
                 count);
  return fg_scan_ok(from->in) ? (size_t)count : 0;
}

static fg_bytes make_room(fg_scanner *in, double size, double *total) {
  fg_context *context = in->outcome->context;
  fg_bytes bytes = {0};
  *total += size;
  if (!fg_scan_ok(in) ||
      !fg_scan_adopt(in, fg_check_unpacking((double)in->bytes.size, *total, context)) ||
      !fg_scan_adopt(in, fg_check_memory(*total, "its arrays", context)))
    return bytes;
  bytes.first = fg_take_zeroed(&in->document->pool, (fg_offset)size + 2, 1);
  if (fg_scan_check(in, &in->document->pool)) bytes.size = (size_t)size;
  return bytes;
}

static void unpack_block(source *from, char *packed, size_t packed_size, char *plain, size_t size) {
  uLongf made = size;
  take_bytes(from, packed, packed_size);
  if (!fg_scan_ok(from->in)) return;
  const int result = uncompress((Bytef *)plain, &made, (const Bytef *)packed, packed_size);
  if (result == Z_MEM_ERROR) fg_scan_adopt(from->in, fg_no_memory(from->in->outcome->context));
  if (result != Z_OK || made != size) fg_scan_fail(from->in, "the compressed data are damaged");
}

/* The header has the number of blocks, their size, that of the last if it is less, and the packed
 * size of each. */
static fg_bytes unpack(source *from, double *total) {
  fg_scanner *in = from->in;
  fg_pool pool = {0};
  const size_t blocks = take_count(from);
  const uint64_t size = take_size(from), partial = take_size(from), last = partial ? partial : size;
  const fg_bytes bytes =
      make_room(in, blocks ? (double)(blocks - 1) * (double)size + (double)last : 0, total);
  size_t *packed_sizes = fg_take_zeroed(&pool, (fg_offset)blocks, sizeof *packed_sizes), most = 0;
  for (size_t k = 0; k < blocks && fg_scan_check(in, &pool); k++) {
    packed_sizes[k] = take_count(from);
    most = FG_MAX(most, packed_sizes[k]);
  }
  char *packed = fg_take(&pool, (fg_offset)most, 1);
  for (size_t k = 0; fg_scan_check(in, &pool) && k < blocks; k++)
    unpack_block(from, packed, packed_sizes[k], bytes.first + k * size,
                 k + 1 < blocks ? size : last);
  fg_pool_free(&pool);
  return bytes;
}

fg_bytes fg_vtu_decode(fg_scanner *in, const fg_vtu_coding *coding, bool base64, double *total) {
  source from = {.in = in, .coding = coding, .base64 = base64};
  const fg_bytes bytes =
      coding->compressed ? unpack(&from, total) : make_room(in, (double)take_count(&from), total);
  if (!coding->compressed && bytes.first) take_bytes(&from, bytes.first, bytes.size);
  if (base64) in->at += strspn(fg_scan_here(in), "=");
  return bytes;
}

/* ---- Encoding ---- */

static void put_coded(const fg_sink *bytes, bool base64, fg_sink *out) {
  static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  out->pool.failed |= bytes->pool.failed;
  if (!base64) fg_put_many_bytes(out, bytes->bytes, bytes->size);
  for (size_t at = 0; base64 && at < bytes->size; at += 3) {
    const size_t count = FG_MIN(bytes->size - at, 3);
    char quartet[] = {'=', '=', '=', '='};
    unsigned bits = 0;
    for (size_t k = 0; k < count; k++)
      bits |= (unsigned)(unsigned char)bytes->bytes[at + k] << (16 - 8 * k);
    for (size_t k = 0; k <= count; k++) quartet[k] = letters[bits >> (18 - 6 * k) & 0x3f];
    fg_put_bytes(out, quartet, sizeof quartet);
  }
}

static void put_size(fg_sink *header, size_t size, const fg_vtu_coding *coding) {
  fg_put_binary(header, size, coding->header_width, coding->swapped);
}

/* At zlib's fastest level, which packs numbers nearly as well as its slowest. */
static void pack(const fg_sink *bytes, const fg_vtu_coding *coding, fg_sink *header,
                 fg_sink *packed) {
  enum { BLOCK = 1 << 15 }; /* as VTK has it */
  put_size(header, (bytes->size + BLOCK - 1) / BLOCK, coding);
  put_size(header, BLOCK, coding);
  put_size(header, bytes->size % BLOCK, coding);
  for (size_t at = 0; at < bytes->size && !packed->pool.failed; at += BLOCK) {
    uLongf size = compressBound(BLOCK);
    Bytef *room = (Bytef *)fg_sink_claim(packed, size);
    if (!room || compress2(room, &size, (const Bytef *)bytes->bytes + at,
                           FG_MIN(bytes->size - at, BLOCK), Z_BEST_SPEED) != Z_OK)
      packed->pool.failed = true;
    else
      packed->size += size;
    put_size(header, size, coding);
  }
}

/* Plain bytes are one stream of base64 with their header. Packed ones start another. */
void fg_vtu_encode(const fg_sink *bytes, const fg_vtu_coding *coding, bool base64, fg_sink *out) {
  fg_sink first = {0}, packed = {0};
  out->pool.failed |= bytes->pool.failed;
  if (coding->compressed) {
    pack(bytes, coding, &first, &packed);
  } else {
    put_size(&first, bytes->size, coding);
    fg_put_many_bytes(&first, bytes->bytes, bytes->size);
  }
  put_coded(&first, base64, out);
  put_coded(&packed, base64, out);
  fg_sink_free(&first);
  fg_sink_free(&packed);
}
