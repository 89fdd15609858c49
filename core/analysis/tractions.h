/* Loads that are spread over the elements of a group. */
#ifndef FG_ANALYSIS_TRACTIONS_H
#define FG_ANALYSIS_TRACTIONS_H

#include "analysis/loads.h"

/* One clause at work. */
typedef struct fg_loading {
  const fg_model *model;
  fg_loads *loads;
  const fg_clause *clause;
  double value[FG_LOAD_KINDS]; /* of each of FG_LOAD_WORDS */
  double (*gravity)[3];        /* summed for each element, if there are point masses to weigh */
  fg_context *context;
} fg_loading;

/* Whether any of the words from `first` up to `end` has a value. */
static inline bool fg_loading_has(const fg_loading *loading, int first, int end) {
  while (first < end && loading->value[first] == 0) first++;
  return first < end;
}

/* A load for each unit of length, area or volume: uniform + turning × (x - centre), and `normal`
 * times the element's normal. */
typedef struct fg_traction {
  double uniform[FG_DIRECTIONS], turning[3], centre[3], normal;
} fg_traction;

/* A member keeps the uniform part for itself, since that strains it between its ends. */
void fg_apply_traction(const fg_loading *l, fg_index element, const fg_traction *t);
/* The clause's total force and moment. */
fg_status fg_spread_totals(const fg_loading *l);
/* Pressure pushes into the structure, whichever way the facet faces. */
fg_status fg_apply_pressure(const fg_loading *l);

#endif
