/* What the reader and the writer of Medit's text format share.
 *
 * An element has one label, and a label has no name. So a file of ours ends with comments that say
 * what each group is made of:
 *
 *   # femgraph group DIMENSION NUMBER NAME
 *   # femgraph labels LABEL...     of its elements
 *   # femgraph points VERTEX...    if its dimension is 0
 *
 * In a file without them, each label from 1 up is a group of each dimension that has it. */
#ifndef FG_FORMATS_MEDIT_H
#define FG_FORMATS_MEDIT_H

#include "formats/format.h"

#define FG_MEDIT_NOTE "# femgraph "

/* The first ones are written, in this order. A type's code is its letter in a list's layout. */
enum { FG_MEDIT_WRITTEN_TYPES = 10 };
extern const fg_element_type fg_medit_types[];

fg_status fg_medit_write(const fg_output *output, fg_sink *out, fg_context *context);

#endif
