/* The loads of one case: "tip: fz=-1000; bore: pressure=5; *: gz=-9810 dT=40". */
#ifndef FG_ANALYSIS_LOADS_H
#define FG_ANALYSIS_LOADS_H

#include "analysis/cases.h"

typedef struct fg_loads {
  double *nodal;           /* for each place: the consistent load of all that acts */
  double *settlement;      /* for each place */
  fg_element_load *within; /* for each member */
  double *heat;            /* of a continuum, for each node of each element of the mesh; or NULL */
  const fg_clause *lost;   /* one whose elements have all been removed, or NULL */
  double moment;           /* the greatest total moment that a clause gives */
  fg_pool pool;
} fg_loads;

/* The loads of case or combination `which`, which add up. `loads` is zeroed or holds earlier ones.
 * The caller frees its pool, whether or not the call succeeded. */
fg_status fg_find_loads(const fg_model *model, const fg_cases *cases, fg_index which,
                        fg_loads *loads, fg_context *context);

/* The change of temperature at each node of element `e` of a continuum, or NULL. */
static inline double *fg_heat_of(const fg_structure *structure, const fg_loads *loads, fg_index e) {
  return loads->heat ? loads->heat + structure->mesh->element_nodes.start[structure->elements[e]]
                     : NULL;
}

#endif
