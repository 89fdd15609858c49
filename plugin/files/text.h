/* Files in memory, and text as editors save it. The one place that decodes input. */
#ifndef FEMGRAPH_PLUGIN_FILES_TEXT_H
#define FEMGRAPH_PLUGIN_FILES_TEXT_H

#include "journal.h"

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* `bytes` is the holder's to free, and has room for two more: a newline and the zero that ends it.
 */
typedef struct contents {
  char *bytes;
  size_t size;
} contents;

/* Reads the whole file. An empty one is an error. */
bool contents_read(const char *path, contents *file, journal *log);

/* Makes text plain: UTF-8 for UTF-16, no byte-order mark, a newline alone at the end of each line.
 * With `tidy`, it also drops blank lines and indents, and turns tabs outside quotes into spaces.
 * Binary data is left alone. `*changed` says whether anything was done. */
bool contents_make_plain(contents *file, bool tidy, bool *changed, journal *log);

bool contents_is_binary(const contents *file);
/* The line, from 1, that holds a byte. */
size_t contents_line(const contents *file, size_t offset);

/* The bytes of the UTF-8 letter that starts the `room` bytes at `text`, or 0 if none does. */
size_t utf8_length(const char *text, size_t room);

/* With the fewest digits that read back as the same number. */
void print_exactly(double number, FILE *out);

/* Fails if `bytes` exceed what this process may use. `what` names the thing that needs them. */
bool check_memory(double bytes, const char *what, journal *log);

#ifdef __cplusplus
}
#endif

#endif
