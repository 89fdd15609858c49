/* Orders that make A and B1 banded. */
#ifndef FG_STATICS_BASIS_BANDING_H
#define FG_STATICS_BASIS_BANDING_H

#include "statics/statics.h"

/* Sets the orders of A, before it is formed, by the K-total graph (Kaveh 5.10). */
fg_status fg_band_equilibrium(fg_statics *statics, fg_context *context);

/* Reorders the columns of B1 for a banded flexibility matrix (Kaveh 5.9). With `move_rows`, it
 * first gives the rows the order of A's columns. */
fg_status fg_band_basis(fg_statics *statics, bool move_rows, fg_context *context);

/* Kaveh's bandwidth of a rectangular matrix (5.10.1), counted along its rows. */
fg_offset fg_rectangular_bandwidth(const fg_sparse *matrix, const fg_context *context);

#endif
