#include "files/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

bool check_memory(double bytes, const char *what, journal *log) {
  double limit = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  const int caps[] = {RLIMIT_AS, RLIMIT_DATA};
  for (size_t k = 0; k < COUNT_OF(caps); k++) {
    struct rlimit cap;
    if (getrlimit(caps[k], &cap) == 0 && (double)cap.rlim_cur < limit) limit = (double)cap.rlim_cur;
  }
  return bytes <= limit || refuse(log, "%s needs about %.3g GB of memory, and the limit is %.3g GB",
                                  what, bytes / 1e9, limit / 1e9);
}

static bool read_stream(FILE *in, contents *file, journal *log) {
  struct stat about;
  if (fstat(fileno(in), &about) != 0) return refuse(log, "%s", strerror(errno));
  if (S_ISDIR(about.st_mode)) return refuse(log, "it is a folder");
  if (!S_ISREG(about.st_mode)) return refuse(log, "it is not a regular file");
  if (about.st_size == 0) return refuse(log, "the file is empty");
  if (!check_memory(2.0 * (double)about.st_size, "a file of this size", log)) return false;
  file->bytes = malloc((size_t)about.st_size + 2);
  if (!file->bytes) return no_memory(log);
  file->size = fread(file->bytes, 1, (size_t)about.st_size, in);
  file->bytes[file->size] = '\0';
  return !ferror(in) || refuse(log, "%s", strerror(errno));
}

bool contents_read(const char *path, contents *file, journal *log) {
  *file = (contents){0};
  FILE *in = fopen(path, "rb");
  if (!in) return refuse(log, "%s", strerror(errno));
  const bool ok = read_stream(in, file, log);
  fclose(in);
  return ok;
}

/* By its byte-order mark, or by the first letter of an MSH or Matrix Market file. */
static const char *wide_encoding(const contents *file) {
  if (file->size < 2) return NULL;
  const char *start = file->bytes;
  if (file->size >= 4 && (!memcmp(start, "\xff\xfe\0\0", 4) || !memcmp(start, "\0\0\xfe\xff", 4)))
    return "UTF-32";
  if (!memcmp(start, "\xff\xfe", 2) || !memcmp(start, "\xfe\xff", 2)) return "UTF-16";
  if ((start[0] == '$' || start[0] == '%') && start[1] == '\0') return "UTF-16LE";
  if ((start[1] == '$' || start[1] == '%') && start[0] == '\0') return "UTF-16BE";
  return NULL;
}

static bool decode(contents *file, const char *encoding, journal *log) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1) return refuse(log, "this system cannot decode %s", encoding);
  size_t unread = file->size, room = file->size / 2 * 3;
  char *in = file->bytes, *decoded = malloc(room + 2), *out = decoded;
  const bool ok = decoded && iconv(converter, &in, &unread, &out, &room) != (size_t)-1;
  iconv_close(converter);
  if (!decoded) return no_memory(log);
  if (!ok) {
    free(decoded);
    return refuse(log, "the %s text is broken or cut short at byte %zu", encoding,
                  file->size - unread);
  }
  *out = '\0';
  free(file->bytes);
  *file = (contents){decoded, (size_t)(out - decoded)};
  return true;
}

bool contents_is_binary(const contents *file) { return memchr(file->bytes, 0, file->size) != NULL; }

bool contents_make_plain(contents *file, bool tidy, bool *changed, journal *log) {
  const char *encoding = wide_encoding(file);
  *changed = encoding != NULL;
  if (encoding && !decode(file, encoding, log)) return false;
  if (contents_is_binary(file)) return true;

  const char *in = file->bytes, *end = in + file->size;
  char *out = file->bytes;
  while (strncmp(in, "\xef\xbb\xbf", 3) == 0) in += 3;
  if (end > in && end[-1] == '\x1a') end--; /* the end-of-file mark of DOS */
  for (bool quoted = false; in < end; in++) {
    char letter = *in;
    if (letter == '\r' && in[1] == '\n') continue;
    if (letter == '\r') letter = '\n';
    if (letter == '\t' && tidy && !quoted) letter = ' ';
    quoted = letter != '\n' && quoted != (letter == '"');
    *changed |= letter != *in;
    const bool begins_line = out == file->bytes || out[-1] == '\n';
    if (!(tidy && begins_line && (letter == ' ' || letter == '\n'))) *out++ = letter;
  }
  *changed |= out != file->bytes + file->size;
  if (out == file->bytes) return refuse(log, "the file is empty");
  if (out[-1] != '\n') {
    *out++ = '\n';
    *changed = true;
  }
  *out = '\0';
  file->size = (size_t)(out - file->bytes);
  return true;
}

size_t contents_line(const contents *file, size_t offset) {
  size_t line = 1;
  for (size_t k = 0; k < offset && k + 1 < file->size; k++) line += file->bytes[k] == '\n';
  return line;
}

size_t utf8_length(const char *text, size_t room) {
  static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
  const unsigned char lead = (unsigned char)text[0];
  if (lead < 0x80) return 1;
  const size_t length = lead >= 0xf8   ? 0
                        : lead >= 0xf0 ? 4
                        : lead >= 0xe0 ? 3
                        : lead >= 0xc0 ? 2
                                       : 0;
  if (length == 0 || length > room) return 0;
  unsigned code = lead & (0x7fU >> length);
  for (size_t k = 1; k < length; k++) {
    if (((unsigned char)text[k] & 0xc0) != 0x80) return 0;
    code = code << 6 | ((unsigned char)text[k] & 0x3f);
  }
  const bool is_surrogate = code >= 0xd800 && code < 0xe000;
  return code < least[length] || code > 0x10ffff || is_surrogate ? 0 : length;
}

void print_exactly(double number, FILE *out) {
  char text[32];
  for (int digits = 15; digits <= 17; digits++) {
    snprintf(text, sizeof text, "%.*g", digits, number);
    if (strtod(text, NULL) == number) break;
  }
  fputs(text, out);
}
