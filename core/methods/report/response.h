/* What solutions show: displacements, reactions, stresses and member forces, each as figures in the
 * report and, if the options ask, as views and tables. The cases are added one at a time. */
#ifndef FG_METHODS_REPORT_RESPONSE_H
#define FG_METHODS_REPORT_RESPONSE_H

#include "analysis/loads.h"
#include "analysis/solver.h"
#include "methods/report/result.h"

/* The figures whose greatest values are reported. */
typedef enum fg_figure {
  FG_DISPLACEMENT,
  FG_VON_MISES,
  FG_AXIAL_FORCE,
  FG_BENDING_MOMENT,
  FG_SHEAR_FORCE,
  FG_TORSION,
  FG_FIGURES
} fg_figure;

typedef struct fg_greatest {
  double value, at[3];
  fg_index in_case;
} fg_greatest;

/* Starts zeroed, but for the first four. */
typedef struct fg_response {
  const fg_model *model;
  const fg_cases *cases;
  const fg_solve_options *options;
  fg_result *out;
  fg_result diagrams;                                 /* views that go after all others */
  fg_index current;                                   /* the case being added */
  fg_greatest here[FG_FIGURES], greatest[FG_FIGURES]; /* in that case, and in all */
  double farthest, reaction[3], distortion;
  fg_index farthest_node, distorted; /* the node that moves most, and the element that turns most */
  fg_text nodes, members, summary;
  double (*envelope)[2][FG_DIRECTIONS]; /* the least and the greatest forces at each station */
  fg_pool pool;
} fg_response;

/* Adds the solver's last solution as case `which`; the cases come in order. */
fg_status fg_response_add(fg_response *response, fg_index which, const fg_solver *solver,
                          const fg_loads *loads, fg_context *context);
/* Adds the figures, the tables and the warnings. */
void fg_response_report(fg_response *response);
/* Adds the diagrams, and frees the response. A zeroed one may be ended. */
void fg_response_end(fg_response *response);

/* Adds a view of the translations among `moved`, which has a value for each place. */
void fg_view_motion(const fg_model *model, const char *title, const double *moved, fg_result *out);

/* ---- Shared with member_forces.c ---- */

/* The current case's step of a view on the mesh; NULL if views are not wanted or out of memory. */
double *fg_response_view(fg_response *response, fg_kind kind, fg_style style, const char *title,
                         int columns);
/* Begins a row of a table with the name of its case, if there are several. */
void fg_begin_row(const fg_response *response, fg_text *table, fg_span name);
void fg_note_figure(fg_response *response, fg_figure figure, double value, const double at[3]);

fg_status fg_respond_in_members(fg_response *response, const fg_solver *solver,
                                const fg_loads *loads, fg_context *context);
void fg_tabulate_envelope(fg_response *response);

#endif
