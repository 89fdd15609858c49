/* What the reader and the writer of I-DEAS universal files share. */
#ifndef FG_FORMATS_UNV_H
#define FG_FORMATS_UNV_H

#include "formats/format.h"

enum {
  FG_UNV_WIDTH = 10, /* columns of a whole number */
  FG_UNV_NODE = 7,   /* the kinds of a group's members */
  FG_UNV_ELEMENT = 8,
  FG_UNV_FIRST_PLANE = 40 /* a lower code is a beam's, which has a record of its own */
};

/* Under the codes that are written: beams, thin shells and solids. */
enum { FG_UNV_TYPES = 12 };
extern const fg_element_type fg_unv_types[FG_UNV_TYPES];
/* The code tells the element's use as well as its shape: 41, 51, 61 and so on are triangles. NULL
 * for springs, masses, rigid and cubic elements. */
const fg_element_type *fg_unv_type_for(int64_t code, int64_t nodes);

fg_status fg_unv_write(const fg_output *output, fg_sink *out, fg_context *context);
/* Puts a dataset with a group for each part, with the numbers after `last_group`. */
fg_status fg_unv_put_parts(const fg_output *output, int last_group, const char *line_end,
                           fg_sink *out, fg_context *context);

/* Puts a dataset for each field from `first` on, with the labels after `last_label`. */
void fg_unv_put_fields(const fg_output *output, fg_index first, int last_label,
                       const char *line_end, fg_sink *out);

#endif
