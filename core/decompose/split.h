/* A split of a domain into parts, as it is repaired and refined. */
#ifndef FG_DECOMPOSE_SPLIT_H
#define FG_DECOMPOSE_SPLIT_H

#include "decompose/domain.h"

#define FG_IMBALANCE 0.03 /* how far a part's load may exceed the mean */

typedef struct fg_split {
  const fg_domain *domain;
  fg_index parts;
  fg_index *part; /* of each element; the caller's */
  /* From fg_split_recount, and kept up by whatever moves elements. */
  fg_index *size; /* the elements of each part */
  double *load, limit;
  /* From fg_split_judge and fg_split_count_pieces. */
  fg_index interface_nodes;
  fg_index disconnected, broken; /* the parts in several pieces; and with several in one body */
  double excess;                 /* of the heaviest load over the limit */
  double cost; /* the interface nodes, and far more for broken parts, and more yet for an excess */

  fg_index *queue, *mark, *leader; /* scratch for each element; marks are FG_NONE between uses */
  fg_index *part_mark;             /* scratch for each part */
  fg_pool pool;
} fg_split;

/* The caller frees `split->pool` whether or not the call succeeded. */
fg_status fg_split_create(const fg_domain *domain, fg_index parts, fg_index *part, fg_split *split,
                          fg_context *context);

/* The heaviest load allowed: the imbalance, or what whole elements force if that is more. */
double fg_load_limit(const fg_domain *domain, double total, fg_index parts);

void fg_split_recount(fg_split *split);
void fg_split_count_interface(fg_split *split);
void fg_split_count_pieces(fg_split *split);
/* Counts all but the pieces, which take longest and are mostly known. */
void fg_split_judge(fg_split *split);

/* Gives each element, in `leader`, the first of its piece; and that one, in `queue`, its size. */
void fg_split_find_pieces(fg_split *split);

/* Lists in `queue` the piece of a part that holds `queue[0]`, and marks it. Returns its size. */
fg_index fg_split_piece(fg_split *split, fg_index *queue);

/* Whether a part from which `count` elements have gone is still there, in one piece, around them,
 * as far as a search of `reach` elements beyond their neighbours can tell. */
bool fg_split_holds(fg_split *split, fg_index part, fg_index count, const fg_index *elements,
                    fg_index reach);

/* Leaves no part empty, each part in one piece in each body, and no load over the limit. Where it
 * finds no way to have both of the last two, the balance wins. Judges the split. */
fg_status fg_split_repair(fg_split *split, fg_context *context);

/* Makes every move of one element that shortens the interface, or smooths it, and breaks nothing.
 * Judges the split. */
void fg_split_smooth(fg_split *split);

typedef struct fg_annealing {
  const fg_graph *coupled; /* joins the corners that share an element */
  int64_t steps;           /* the moves to try */
  uint64_t seed;
  bool guarded; /* no move may break a part, which takes most of the time */
} fg_annealing;

/* Shortens the interface, and counts its nodes. Some loads may end a little over the limit.
 * O(mesh + steps). */
fg_status fg_split_anneal(fg_split *split, const fg_annealing *plan, fg_context *context);

#endif
