#include "formats/bytes.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { SPARE = 2, STEP = 1 << 20 }; /* the bytes kept free at the end; and those read at a time */

fg_status fg_check_memory(double bytes, const char *what, fg_context *context) {
  double limit = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  const int caps[] = {RLIMIT_AS, RLIMIT_DATA};
  for (size_t k = 0; k < FG_COUNT(caps); k++) {
    struct rlimit cap;
    if (getrlimit(caps[k], &cap) == 0) limit = FG_MIN(limit, (double)cap.rlim_cur);
  }
  if (bytes <= limit) return FG_OK;
  return fg_fail(context, FG_NO_MEMORY,
                 "%s needs about %.3g GB of memory, and the limit is %.3g GB", what, bytes / 1e9,
                 limit / 1e9);
}

fg_status fg_check_unpacking(double packed, double unpacked, fg_context *context) {
  const double always = 64e6,
               most_ratio = 200; /* meshes shrink up to 20-fold; deflate can do 1000 */
  if (unpacked <= FG_MAX(always, most_ratio * packed))
    return fg_check_memory(2 * unpacked, "the unpacked file", context);
  return fg_fail(context, FG_BAD_INPUT,
                 "it unpacks to more than %g times its size, which is the limit; if it is sound, "
                 "unpack it first",
                 most_ratio);
}

static fg_status make_room(fg_pool *pool, fg_bytes *bytes, size_t more, fg_context *context) {
  fg_reserve(pool, &bytes->first, (fg_offset)(bytes->size + more + SPARE), 1);
  return fg_pool_check(pool, context);
}

static fg_status read_stream(FILE *in, fg_pool *pool, fg_bytes *bytes, fg_context *context) {
  fg_status status = FG_OK;
  struct stat about;
  if (fstat(fileno(in), &about) != 0) return fg_fail(context, FG_BAD_INPUT, "%s", strerror(errno));
  if (S_ISDIR(about.st_mode)) return fg_fail(context, FG_BAD_INPUT, "it is a folder");
  if (!S_ISREG(about.st_mode) && !S_ISFIFO(about.st_mode) && !S_ISSOCK(about.st_mode))
    return fg_fail(context, FG_BAD_INPUT, "it is not a regular file or a pipe");
  for (size_t wanted = S_ISREG(about.st_mode) ? (size_t)about.st_size + 1 : STEP; !feof(in);
       wanted = STEP) {
    FG_TRY(fg_check_memory(2.0 * (double)(bytes->size + wanted), "a file of this size", context));
    FG_TRY(make_room(pool, bytes, wanted, context));
    bytes->size += fread(bytes->first + bytes->size, 1, wanted, in);
    if (ferror(in)) return fg_fail(context, FG_BAD_INPUT, "%s", strerror(errno));
  }
done:
  return status;
}

static bool starts_with(fg_bytes bytes, const char *mark, size_t length) {
  return bytes.size >= length && memcmp(bytes.first, mark, length) == 0;
}

static void replace(fg_pool *pool, fg_bytes *bytes, fg_bytes with) {
  fg_give_back(pool, bytes->first);
  *bytes = with;
}

/* The size in the last bytes of a gzip file may be false, so the limit is checked as it grows. */
static fg_status unpack(fg_pool *pool, fg_bytes *bytes, fg_context *context) {
  enum { GZIP_WINDOW = 15 + 16 };
  fg_status status = FG_OK;
  fg_bytes plain = {0};
  z_stream stream = {.next_in = (Bytef *)bytes->first};
  const Bytef *end = stream.next_in + bytes->size;
  if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK) return fg_no_memory(context);
  for (int outcome = Z_OK; outcome != Z_STREAM_END || (stream.next_in < end && *stream.next_in);) {
    if (outcome == Z_STREAM_END) inflateReset(&stream); /* another member follows */
    FG_TRY(fg_check_unpacking((double)(stream.next_in - (Bytef *)bytes->first), (double)plain.size,
                              context));
    FG_TRY(make_room(pool, &plain, STEP, context));
    stream.avail_in = (uInt)FG_MIN(end - stream.next_in, STEP);
    stream.next_out = (Bytef *)plain.first + plain.size;
    stream.avail_out = STEP;
    outcome = inflate(&stream, Z_NO_FLUSH);
    plain.size += STEP - stream.avail_out;
    if (outcome == Z_MEM_ERROR) FG_TRY(fg_no_memory(context));
    if (outcome != Z_OK && outcome != Z_STREAM_END)
      FG_TRY(fg_fail(context, FG_BAD_INPUT, "its gzip data is %s",
                     outcome == Z_BUF_ERROR ? "truncated" : "damaged"));
  }
  replace(pool, bytes, plain);
done:
  inflateEnd(&stream);
  return status;
}

/* By its byte-order mark, or by two ASCII letters at its start. */
static const char *wide_encoding(fg_bytes bytes) {
  if (starts_with(bytes, "\xff\xfe\0\0", 4) || starts_with(bytes, "\0\0\xfe\xff", 4))
    return "UTF-32";
  if (starts_with(bytes, "\xff\xfe", 2) || starts_with(bytes, "\xfe\xff", 2)) return "UTF-16";
  if (bytes.size < 4) return NULL;
  for (int zero = 0; zero < 2; zero++) {
    const unsigned char *at = (const unsigned char *)bytes.first;
    const int one = at[1 - zero], other = at[3 - zero];
    if (!at[zero] && !at[zero + 2] && FG_MIN(one, other) >= '\t' && FG_MAX(one, other) <= '~')
      return zero ? "UTF-16LE" : "UTF-16BE";
  }
  return NULL;
}

static fg_status decode(const char *encoding, fg_pool *pool, fg_bytes *bytes, fg_context *context) {
  size_t unread = bytes->size, room = bytes->size / 2 * 3;
  fg_bytes plain = {0};
  if (make_room(pool, &plain, room, context) != FG_OK) return FG_NO_MEMORY;
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return fg_fail(context, FG_BAD_INPUT, "this system cannot decode %s", encoding);
  char *in = bytes->first, *out = plain.first;
  const bool is_whole = iconv(converter, &in, &unread, &out, &room) != (size_t)-1;
  iconv_close(converter);
  if (!is_whole)
    return fg_fail(context, FG_BAD_INPUT, "the %s text is broken or cut short at byte %zu",
                   encoding, bytes->size - unread);
  plain.size = (size_t)(out - plain.first);
  replace(pool, bytes, plain);
  return FG_OK;
}

bool fg_bytes_are_binary(fg_bytes bytes) { return memchr(bytes.first, 0, bytes.size) != NULL; }

static void drop_marks(fg_bytes *bytes) {
  size_t marks = 0;
  while (starts_with((fg_bytes){bytes->first + marks, bytes->size - marks}, "\xef\xbb\xbf", 3))
    marks += 3;
  bytes->size -= marks;
  if (marks) memmove(bytes->first, bytes->first + marks, bytes->size);
  if (fg_bytes_are_binary(*bytes)) return;
  if (bytes->size > 0 && bytes->first[bytes->size - 1] == '\x1a') bytes->size--;
  char *end = bytes->first + bytes->size;
  for (char *at = bytes->first; (at = memchr(at, '\r', (size_t)(end - at))); at++)
    if (at + 1 == end || at[1] != '\n') *at = '\n';
}

static bool is_tidy(fg_bytes bytes) {
  const char *end = bytes.first + bytes.size;
  if (end[-1] != '\n' || memchr(bytes.first, '\r', bytes.size) ||
      memchr(bytes.first, '\t', bytes.size))
    return false;
  for (const char *line = bytes.first; line < end; line = strchr(line, '\n') + 1)
    if (fg_is_space(*line)) return false;
  return true;
}

fg_bytes fg_bytes_tidy(fg_bytes bytes) {
  if (fg_bytes_are_binary(bytes) || is_tidy(bytes)) return bytes;
  char *out = bytes.first;
  bool quoted = false;
  for (const char *in = bytes.first; *in; in++) {
    const bool begins_line = out == bytes.first || out[-1] == '\n';
    quoted = *in != '\n' && quoted != (*in == '"');
    if (*in != '\r' && !(begins_line && fg_is_space(*in)))
      *out++ = *in == '\t' && !quoted ? ' ' : *in;
  }
  if (out[-1] != '\n') *out++ = '\n';
  *out = '\0';
  return (fg_bytes){bytes.first, (size_t)(out - bytes.first)};
}

static fg_status make_plain(fg_pool *pool, fg_bytes *bytes, fg_context *context) {
  fg_status status = FG_OK;
  if (starts_with(*bytes, "\x1f\x8b", 2)) FG_TRY(unpack(pool, bytes, context));
  const char *encoding = wide_encoding(*bytes);
  if (encoding) FG_TRY(decode(encoding, pool, bytes, context));
  drop_marks(bytes);
  bytes->first[bytes->size] = '\0';
  if (strspn(bytes->first, " \t\r\n") == bytes->size)
    return fg_fail(context, FG_BAD_INPUT, "the file is empty");
  if (wide_encoding(*bytes) || starts_with(*bytes, "\x1f\x8b", 2))
    return fg_fail(context, FG_BAD_INPUT, "it is encoded or compressed twice; undo one of them");
done:
  return status;
}

fg_status fg_bytes_load(const char *path, fg_pool *pool, fg_bytes *bytes, fg_context *context) {
  *bytes = (fg_bytes){0};
  FILE *in = fopen(path, "rb");
  if (!in) return fg_fail(context, FG_BAD_INPUT, "%s", strerror(errno));
  const fg_status status = read_stream(in, pool, bytes, context);
  fclose(in);
  return status == FG_OK ? make_plain(pool, bytes, context) : status;
}

fg_status fg_bytes_take(const void *source, size_t size, fg_pool *pool, fg_bytes *bytes,
                        fg_context *context) {
  *bytes = (fg_bytes){0};
  if (make_room(pool, bytes, size, context) != FG_OK) return FG_NO_MEMORY;
  if (size > 0) memcpy(bytes->first, source, size);
  bytes->size = size;
  return make_plain(pool, bytes, context);
}

size_t fg_bytes_line(fg_bytes bytes, size_t offset) {
  size_t line = 1;
  for (size_t k = 0; k < offset && k + 1 < bytes.size; k++) line += bytes.first[k] == '\n';
  return line;
}
