/* The self-stresses round openings. It takes the loops of the expansion, and writes one for each.
 */
#ifndef FG_STATICS_CONTINUUM_LOOPS_H
#define FG_STATICS_CONTINUUM_LOOPS_H

#include "statics/continuum/writer.h"

/* A search for each opening. They must be the first columns. */
fg_status fg_write_loops(const fg_expansion *expansion, fg_writer *writer, fg_context *context);

#endif
