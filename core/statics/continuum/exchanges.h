/* The last word on the loops and rings. It takes their columns, and exchanges some for shortcuts.
 *
 * The earlier stages choose by local rules. That may do harm that none of them can see: round thin
 * cavities, among cells of very different sizes, and far from any free face. Where that is likely,
 * the columns' Gram matrix is factorised to find it. */
#ifndef FG_STATICS_CONTINUUM_EXCHANGES_H
#define FG_STATICS_CONTINUUM_EXCHANGES_H

#include "statics/continuum/ring_weights.h"
#include "statics/continuum/writer.h"

/* Nothing is done if the weights promise a fair condition, or if the columns are too many to
 * factorise in some seconds. The basis grows by a bounded fraction, and a shortcut takes the type
 * of the column that it replaces. `is_in_doubt` receives whether the condition may still be above
 * about 1e11. */
fg_status fg_exchange_columns(const fg_expansion *expansion, const fg_ring_weights *weights,
                              fg_writer *writer, bool *is_in_doubt, fg_context *context);

#endif
