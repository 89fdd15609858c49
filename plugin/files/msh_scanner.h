/* Reads the numbers of an MSH file, as text or as bytes, and notes its sites, records and runs.
 *
 * The first failure sticks: after it every read gives 0, so only loops need to look at `failed`. */
#ifndef FEMGRAPH_PLUGIN_FILES_MSH_SCANNER_H
#define FEMGRAPH_PLUGIN_FILES_MSH_SCANNER_H

#include "files/msh.h"

enum { INT_BYTES = 4, SIZE_BYTES = 8 };

typedef struct scanner {
  msh_file *file;
  msh_type_size type_size;
  journal *log;
  size_t at;
  bool binary; /* of the numbers now being read: binary files have parts that are text */
  bool failed;
  char section[64];
  size_t site_room, record_room, run_room, view_room;
} scanner;

/* Fails, with a message that gives the place. */
void scan_fail(scanner *in, const char *format, ...) PRINTF_LIKE(2);

/* `bytes` is the number's width in a binary file. */
long long scan_integer(scanner *in, int bytes);
double scan_real(scanner *in);
/* A count of things that take at least two bytes each, which the rest of the file must hold. */
size_t scan_count(scanner *in, int bytes, const char *things);
/* These two note a site. */
uint32_t scan_tag(scanner *in, int bytes, int space, msh_role role);
void scan_position(scanner *in, uint32_t node);

void scan_skip_space(scanner *in);
void scan_skip_line(scanner *in);
/* Passes `word` if it comes next, after any space. */
bool scan_word(scanner *in, const char *word);

/* Notes the section of view data that began at `begin`, and ends with this line. */
void scan_end_view(scanner *in, size_t begin);

void scan_begin_run(scanner *in, int space);
void scan_begin_record(scanner *in);

void scan_end_record(scanner *in, uint32_t tag, size_t header);

/* After the scan: fills `file->tags`, and checks that they are distinct and that those used exist.
 */
bool msh_list_tags(msh_file *file, journal *log);

#endif
