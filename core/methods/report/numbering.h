/* The figures and the views of a mesh's numbering. */
#ifndef FG_METHODS_REPORT_NUMBERING_H
#define FG_METHODS_REPORT_NUMBERING_H

#include "methods/report/result.h"
#include "order/figures.h"
#include "order/numbering.h"

typedef struct fg_figures {
  fg_matrix_figures matrix;
  fg_element_figures cells; /* zero for a matrix */
} fg_figures;

/* Measures one or two numberings, on all threads. */
fg_status fg_measure_numberings(const fg_mesh *mesh, const fg_graph *clique, int count,
                                const fg_numbering *numberings, fg_figures *figures,
                                fg_context *context);

/* Adds the keys of fg_stats, each after `prefix`. */
void fg_report_figures(const fg_mesh *mesh, const fg_figures *figures, const char *prefix,
                       fg_result *out);

/* Adds the node and element numbers as colours. */
void fg_view_numbers(const fg_mesh *mesh, fg_numbering numbering, fg_result *out);
/* Adds the wavefront plot and the pattern, with `suffix` after their titles. */
fg_status fg_view_matrix(const fg_graph *clique, const fg_index *order, const char *suffix,
                         fg_result *out, fg_context *context);

/* Adds a table of the figures and the time of the methods on the graphs. */
fg_status fg_report_comparison(const fg_mesh *mesh, const fg_graph *clique,
                               const fg_order_plan *plan, fg_result *out, fg_context *context);

#endif
