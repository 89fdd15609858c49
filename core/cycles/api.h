#ifndef FG_CYCLES_API_H
#define FG_CYCLES_API_H

#include "femgraph.h"

/* ---- Cycle and cutset bases of a truss or frame ---- */

#define FG_CYCLE_OBJECTIVES "auto|length|overlap|conditioning"
#define FG_CYCLE_METHODS \
  "auto|horton|turnback|improved-turnback|admissible|incidence|spectral|cocycle|tree"
#define FG_SKELETONS "auto|truss|frame"
#define FG_CYCLE_EXCHANGES "auto|none|normal|long"

typedef struct fg_cycle_basis_options {
  size_t size;
  const char *objective; /* FG_CYCLE_OBJECTIVES; auto is length, and for cutsets conditioning */
  const char *method;    /* FG_CYCLE_METHODS; the last two are for cutsets */
  const char *exchanges; /* FG_CYCLE_EXCHANGES */
  const char *structure; /* FG_SKELETONS; it matters to materials alone */
  const char *groups;    /* "deck; piers"; by default every line */
  const char *supports;  /* "base: fixed"; these nodes are joined as the ground */
  const char *weights;   /* "ring: 1; ties: 10", or "length"; for conditioning, stiffnesses */
  const char *materials; /* for conditioning, in place of weights */
  int cutsets;
  int list;     /* adds "list" */
  int matrices; /* adds "C", "members" and "list" */
  int views;
} fg_cycle_basis_options;

/* Report: members, cycles, cutsets (if asked for), objective, method, total_length, longest,
 * nonzeros, adjacency_nonzeros, condition (for conditioning), seconds.basis.
 * Data: "C", a row for each cycle or cutset and a column for each member; "members", the tags of
 * its columns; "list", the members and nodes of each cycle in walking order. */
FG_API fg_status fg_cycle_basis(const fg_mesh *mesh, const fg_cycle_basis_options *options,
                                fg_result **result, fg_context *context);

#endif
