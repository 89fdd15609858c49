/* The texts that describe a model: a model file, and options that add to its sections.
 *
 *   [supports]        # a heading begins a section
 *   base: fixed       # a clause ends with its line, or at a semicolon
 *   [case wind]       # loads, under the name of their case
 *   roof: fx=4e4
 *
 * The option for loads may hold headings of cases too. */
#ifndef FG_STRUCTURE_TEXTS_H
#define FG_STRUCTURE_TEXTS_H

#include "mesh/clauses.h"

/* Each may be NULL. */
typedef struct fg_texts {
  const char *file;
  const char *kind, *groups, *materials, *supports, *springs, *releases, *masses, *loads;
  const char *combinations, *changes;
} fg_texts;

typedef enum fg_section {
  FG_KIND,
  FG_GROUPS,
  FG_MATERIALS,
  FG_SUPPORTS,
  FG_SPRINGS,
  FG_RELEASES,
  FG_MASSES,
  FG_LOADS,
  FG_COMBINATIONS,
  FG_CHANGES,
  FG_SECTIONS
} fg_section;

/* The words of the sections that say whether a frame is plane. Each list begins with the six
 * directions, and its enumeration gives the place of what follows, three at a time if by axis. */
#define FG_SUPPORT_WORDS "x|y|z|rx|ry|rz|pinned|fixed|all|nx|ny|nz|sliding"
enum { FG_PINNED = 6, FG_NORMAL = 9, FG_SLIDING = 12 };
#define FG_SPRING_WORDS "kx|ky|kz|krx|kry|krz"
#define FG_LOAD_WORDS \
  "fx|fy|fz|mx|my|mz|gx|gy|gz|qx|qy|qz|qx1|qy1|qz1|qx2|qy2|qz2|dT|dTdy|dTdz|misfit|pressure"
enum { FG_GRAVITY = 6, FG_INTENSITY = 9, FG_HEAT = 18, FG_MISFIT = 21, FG_PRESSURE, FG_LOAD_KINDS };

/* Whether one of FG_LOAD_WORDS acts out of the xy plane. */
bool fg_load_leaves_plane(int word);

/* The clauses of one section, the file's first, as by fg_parse_clauses. A clause of loads has the
 * name of its case as its heading. The caller frees the pool, whether or not the call succeeded. */
fg_status fg_read_section(const fg_mesh *mesh, const fg_texts *texts, fg_section section,
                          const char *words, fg_clauses *clauses, fg_context *context);

/* Fails unless `name` suits a case or a combination. `what` names the place. */
fg_status fg_check_case_name(fg_span name, const char *what, fg_context *context);

#endif
