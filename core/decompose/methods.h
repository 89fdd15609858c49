/* The ways to make a first split of one body. Each may leave parts that are empty, broken or too
 * heavy. Sections are those of Kaveh's Optimal Structural Analysis. */
#ifndef FG_DECOMPOSE_METHODS_H
#define FG_DECOMPOSE_METHODS_H

#include "decompose/domain.h"

/* In the order of FG_DECOMPOSE_METHODS. */
typedef enum fg_split_method {
  FG_SPLIT_AUTO,
  FG_SPLIT_METIS,
  FG_SPLIT_GROWTH,
  FG_SPLIT_GENRE,
  FG_SPLIT_LEVELS,
  FG_SPLIT_SPECTRAL,
  FG_SPLIT_SEQUENTIAL,
  FG_SPLIT_WEIGHTED,
  FG_SPLIT_TRISECTION,
  FG_SPLIT_MIXED,
  FG_SPLIT_RITZ,
  FG_SPLIT_GREEDY,
  FG_SPLIT_NODES,
  FG_SPLIT_NODES_SIMPLIFIED,
  FG_SPLIT_COVER
} fg_split_method;

/* Some elements of a domain, as the vertices of a graph, and the parts to make of them. */
typedef struct fg_task {
  const fg_domain *domain;
  fg_split_method method;
  int attempt;         /* from 0: METIS and the method of levels vary with it */
  fg_index parts;      /* at least 2 */
  const double *share; /* the weight due to each part, in proportion */

  fg_graph graph;     /* the associate or the incidence graph */
  fg_index *elements; /* of each vertex, in the domain; NULL if the graph is a coarsened one */
  double *weight, total;
  fg_pool pool;
} fg_task;

/* Gives `task` the subgraph on `count` vertices of `whole`, with their elements and weights. `rank`
 * is scratch for the vertices, FG_NONE between uses. The caller frees the task whether or not the
 * call succeeded. O(the vertices' edges). */
fg_status fg_task_select(fg_task *task, const fg_task *whole, fg_index count,
                         const fg_index *vertices, fg_index *rank, fg_context *context);
void fg_task_free(fg_task *task);

/* The corners of a task's elements, numbered from 0. */
typedef struct fg_joints {
  fg_sparse corners; /* a column for each vertex of the task */
  fg_graph graph;    /* joins the corners of each element: for bars, the structure's own graph */
} fg_joints;

/* The caller frees `joints` whether or not the call succeeded. O(nodes of the mesh + edges). */
fg_status fg_task_joints(const fg_task *task, fg_joints *joints, fg_context *context);
void fg_joints_free(fg_joints *joints);

/* The weight due to the first `parts` parts. */
double fg_task_due(const fg_task *task, fg_index parts);

/* Each takes a connected graph, and writes the part of each vertex. */
typedef fg_status fg_splitter(const fg_task *task, fg_index *part, fg_context *context);
fg_splitter fg_split_by_metis, fg_split_by_growth, fg_split_by_genres, fg_split_by_cuts,
    fg_split_greedily, fg_split_by_nodes;

/* Guides to a cut: each writes a value for each vertex of a connected graph, in one or more
 * vectors. */
enum { FG_MOST_GUIDES = 4 };
typedef fg_status fg_guide(const fg_task *task, int count, double *vectors, fg_context *context);
fg_guide fg_guide_distance, fg_guide_fiedler, fg_guide_weighted, fg_guide_mixed, fg_guide_ritz,
    fg_guide_cover;

/* Shares `parts` parts out among the bodies of a domain. Column b of `shares` receives the parts
 * that lie in body b, and their weights there. A part lies in several bodies only if the balance
 * demands it. O((bodies + parts) log parts). */
fg_status fg_share_bodies(const fg_domain *domain, fg_index parts, fg_sparse *shares,
                          fg_context *context);

#endif
