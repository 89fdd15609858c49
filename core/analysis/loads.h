/* Loads by physical group: "tip: fz=-1000; bore: pressure=5; *: gz=-9810 dT=40". */
#ifndef FG_ANALYSIS_LOADS_H
#define FG_ANALYSIS_LOADS_H

#include "structure/model.h"

typedef struct fg_loads {
  double *nodal;           /* for each place: the consistent load of all that acts */
  fg_element_load *within; /* for each element of the structure */
} fg_loads;

/* Loads add up. The arrays are the model's. */
fg_status fg_read_loads(fg_model *model, const char *text, fg_loads *loads, fg_context *context);

#endif
