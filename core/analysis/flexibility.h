/* The flexibility of a plane or solid element: the elongations of its bars under their tensions
 * (Kaveh, Optimal Structural Analysis, 3.7.1). */
#ifndef FG_ANALYSIS_FLEXIBILITY_H
#define FG_ANALYSIS_FLEXIBILITY_H

#include "statics/statics.h"
#include "structure/model.h"

enum {
  FG_FLEXIBILITY_WORK = 3
}; /* matrices, each as large as that of the model's widest element */

/* Writes the dense block of element `e`. The statics have a row of A for each place. False if the
 * element is too distorted to have one. O(freedoms³). */
bool fg_element_flexibility(const fg_model *model, const fg_statics *statics, fg_index e,
                            double *work, double *flexibility);

#endif
