/* The rings in thin layers and in clusters of slivers. It takes the columns of the rings, and
 * replaces some by combinations with their neighbours.
 *
 * A flat cell has large tensions under any moment. They cancel in the sum of several rings that
 * stands for a stretch along the layer, so those rings are nearly dependent. The last of them is
 * replaced by what the earlier ones leave of it. That is a triangular change, and keeps a basis. */
#ifndef FG_STATICS_CONTINUUM_LAYERS_H
#define FG_STATICS_CONTINUUM_LAYERS_H

#include "statics/continuum/writer.h"

/* The rings are the writer's columns from `first` on, and may change their order. `is_thin` has a
 * value for each cell. O(entries), and the basis grows by a bounded fraction. */
fg_status fg_mend_layers(const bool *is_thin, fg_index first, fg_writer *writer,
                         fg_context *context);

#endif
