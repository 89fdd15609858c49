/* The figures and the views of a mesh's numbering. */
#ifndef FG_METHODS_REPORT_NUMBERING_H
#define FG_METHODS_REPORT_NUMBERING_H

#include "methods/report/result.h"
#include "order/figures.h"
#include "order/numbering.h"

typedef struct fg_figures {
  fg_envelope envelope;
  fg_front front;
  double factor_nonzeros;
} fg_figures;

fg_status fg_measure_numbering(const fg_mesh *mesh, const fg_graph *clique, fg_numbering numbering,
                               fg_figures *figures, fg_context *context);

/* Adds the keys of fg_stats, each after `prefix`. */
fg_status fg_report_numbering(const fg_mesh *mesh, const fg_graph *clique, fg_numbering numbering,
                              const char *prefix, fg_result *out, fg_context *context);

/* Adds the node and element numbers as colours. */
void fg_view_numbers(const fg_mesh *mesh, fg_numbering numbering, fg_result *out);
/* Adds the wavefront plot and the pattern, with `suffix` after their titles. */
fg_status fg_view_matrix(const fg_graph *clique, const fg_index *order, const char *suffix,
                         fg_result *out, fg_context *context);

/* Adds a table of the figures and the time of each graph with each method. */
fg_status fg_report_comparison(const fg_mesh *mesh, const fg_graph *clique,
                               const fg_order_plan *plan, fg_result *out, fg_context *context);

#endif
