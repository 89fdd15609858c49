/* A model dealt out among ranks. A rank's *share* is a model of its own elements alone, in one
 * block of bytes that can be sent, from which it assembles its term of K (Kaveh, equation 7-5). */
#ifndef FG_ANALYSIS_SHARES_H
#define FG_ANALYSIS_SHARES_H

#include "structure/model.h"

enum { FG_MOST_RANKS = 1 << 16 };

/* The whole system has a row for each place of the structure, held or not, so that a node's rows
 * are a block. Each rank owns a range of rows, in which near nodes have near numbers. */
typedef struct fg_sharing {
  const fg_model *model;
  int ranks;
  fg_index *row;                /* for each place, or FG_NONE */
  fg_index *first_row;          /* for each rank, and then the number of rows */
  fg_index *elements, *first;   /* of the structure, rank by rank; and where each rank's begin */
  fg_index *nodes, *node_rank;  /* in the order of their rows; and the inverse of that */
  fg_index *first_node, *local; /* where each rank's own begin; scratch for each node */
  fg_pool pool;
} fg_sharing;

/* `part` gives the rank of each element; with NULL all go to the first. The caller frees the pool,
 * whether or not the call succeeded. */
fg_status fg_sharing_create(const fg_model *model, int ranks, const fg_index *part, fg_sharing *s,
                            fg_context *context);

/* The head of the block, which its arrays follow. `model` has only what stiffnesses need. */
typedef struct fg_share {
  fg_offset words;  /* the size of the block, in doubles */
  fg_offset listed; /* how many nodes the elements list */
  fg_index own_rows, own_nodes;
  int block; /* rows that go together: a node's, or 1 if there are hinges */
  fg_mesh mesh;
  fg_model model;
  fg_index *row;    /* for each place of `model` */
  double *position; /* of each node whose rows it owns, from one node of the whole */
} fg_share;

/* Takes a rank's share from `pool`. O(its elements). */
fg_status fg_share_make(const fg_sharing *s, int rank, fg_pool *pool, fg_share **made,
                        fg_context *context);

/* Readies a share, wherever its bytes now are, and sums its stiffness: a row and a column for each
 * of its places, with rows ascending. A held place keeps only a positive diagonal. */
fg_status fg_share_assemble(fg_share *share, fg_sparse *stiffness, fg_context *context);

#endif
