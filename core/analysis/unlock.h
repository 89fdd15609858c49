/* The force method with hinges and links (Wiberg, equations 212 to 218).
 *
 * B0 and B1 are found for the locked structure. The force of each link is one more column of A, and
 * each place that locking held is one more row; call those rows C. With E for B1 beside a unit
 * force in each link, the LU factors of C E give the combinations of E that are still
 * self-stresses, and those that put right what B0 leaves on the new rows. */
#ifndef FG_ANALYSIS_UNLOCK_H
#define FG_ANALYSIS_UNLOCK_H

#include "analysis/force.h"

/* As fg_force_create, for any stable model. The links' forces come after the elements'. */
fg_status fg_force_prepare(const fg_model *model, fg_force_method *method, fg_context *context);

typedef struct fg_unlocking fg_unlocking;
void fg_unlocking_free(fg_unlocking *unlocking); /* accepts NULL */

/* Turns the forces that balance `loads` in the locked structure into ones that do in the real. */
void fg_unlock_forces(fg_unlocking *unlocking, const double *loads, double *forces);
/* The transpose, in two steps. The first returns the deformations that are left for the locked
 * structure, and the second adds the other places to its displacements. */
const double *fg_unlock_deformations(fg_unlocking *unlocking, const double *deformations);
void fg_unlock_displacements(const fg_unlocking *unlocking, double *moved);

#endif
