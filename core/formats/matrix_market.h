/* A result's matrices as files. */
#ifndef FG_FORMATS_MATRIX_MARKET_H
#define FG_FORMATS_MATRIX_MARKET_H

#include "formats/sink.h"

/* An FG_MATRIX as Matrix Market text; if it `is_symmetric`, its lower triangle alone. */
void fg_put_matrix_market(const fg_item *matrix, bool is_symmetric, fg_sink *out,
                          const fg_context *context);
/* The same as the archive that scipy.sparse.load_npz reads; a pattern gets ones (npz.c). */
void fg_put_npz(const fg_item *matrix, fg_sink *sink);

#endif
